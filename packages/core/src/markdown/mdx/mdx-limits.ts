import { PagewrightError } from '@pagewright/base/errors'
import { LIMITS } from '@pagewright/base/values'
import { type Document, linesBeforeBody } from '../../source/document.ts'

const MAX_BRACKETS = LIMITS.nesting * 10

/** The native parser of JavaScript recurses on brackets, and ends the process if they go too deep. */
export function checkMdxLimits(markdown: string, document: Document): void {
  const refuse = (message: string, at: number, hint: string): never => {
    const line = linesBeforeBody(document) + markdown.slice(0, at).split('\n').length
    throw new PagewrightError('limit_exceeded', message, { ...document, line, hint })
  }
  if (markdown.length > LIMITS.mdxCharacters) {
    const most = LIMITS.mdxCharacters.toLocaleString('en')
    refuse(`This MDX has more than ${most} characters.`, 0, 'Split it, or import its data.')
  }
  if (markdown.length <= MAX_BRACKETS) return
  let depth = 0
  for (const { 0: bracket, index } of markdown.matchAll(/[()[\]{}]/g)) {
    depth = '([{'.includes(bracket) ? depth + 1 : Math.max(0, depth - 1)
    if (depth > MAX_BRACKETS) {
      refuse(`Brackets nest more than ${MAX_BRACKETS} levels deep.`, index, 'Flatten them.')
    }
  }
}

/** Tags that go far past their limit overflow the stack before they are counted. */
export function asNestingFault(error: unknown, { file }: Document): PagewrightError | undefined {
  const cause: unknown = Object(error).cause ?? error
  if (!(cause instanceof RangeError) || !cause.message.includes('call stack')) return undefined
  return new PagewrightError('limit_exceeded', 'Tags nest too many levels deep.', {
    file,
    hint: 'Check that each tag is closed, or ends with />.',
    cause,
  })
}
