import { LIMITS } from '../base/limits.ts'
import { PagewrightError } from '../errors/error.ts'
import { positionAt } from '../errors/frame.ts'
import { type Document, linesBeforeBody } from '../source/document.ts'

// A line of dashes or stars alone is a rule, however long.
const TOO_DEEP = new RegExp(
  `^(?![-* \\t]*$)(?:[ \\t]*(?:>|(?:[-+*]|\\d{1,9}[.)])[ \\t])){${LIMITS.nesting + 1}}|^[ \\t]{${LIMITS.nesting * 4},}(?:[-+*]|\\d+[.)]) `,
  'm',
)

/** Parsers recurse on quotes and lists, and slow down or overflow their stack when these go deep. */
export function checkNesting(markdown: string, document: Document): void {
  const match = TOO_DEEP.exec(markdown)
  if (!match) return
  const message = `Quotes and lists nest more than ${LIMITS.nesting} levels deep.`
  throw new PagewrightError('limit_exceeded', message, {
    ...document,
    line: positionAt(markdown, match.index).line + linesBeforeBody(document),
    hint: 'Flatten them.',
  })
}
