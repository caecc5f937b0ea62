import type * as Css from '@csstools/css-tokenizer'
import { requireNow } from '../tasks/require.ts'
import { applyEdits, type Edit } from './edit.ts'

/** `isImport` is for a file that an at-rule takes in, rather than one that a property shows. */
type RewriteUrl = (url: string, isImport: boolean) => string

const MAY_REFER = /url\(|image-set\(|@(?:import|reference|source|plugin|config)/i
/** Besides `@import`, these are Tailwind's. */
const TAKES_A_FILE = /^(?:import|reference|source|plugin|config)$/i
const TAKES_TEXT_AS_URL = /^(?:url|(?:-webkit-)?image-set)$/i

/** Rewrites the addresses in a stylesheet or a `style` attribute, and leaves all other text. */
export function rewriteCss(css: string, rewrite: RewriteUrl): string {
  if (!MAY_REFER.test(css)) return css
  const { tokenize, TokenType } = requireNow('@csstools/css-tokenizer') as typeof Css
  const edits: Edit[] = []
  const functions: string[] = []
  let rule = ''

  for (const token of tokenize({ css })) {
    const [type, written, start, last] = token
    const value = (token[4] as { value?: string } | undefined)?.value ?? ''
    if (type === TokenType.AtKeyword) rule = value
    else if (type === TokenType.Semicolon || type === TokenType.OpenCurly) rule = ''
    else if (type === TokenType.Function || type === TokenType.OpenParen) functions.push(value)
    else if (type === TokenType.CloseParen) functions.pop()
    else if (type === TokenType.URL || type === TokenType.String) {
      const isImport = TAKES_A_FILE.test(rule)
      const isUrl =
        type === TokenType.URL ||
        (functions.length > 0 ? TAKES_TEXT_AS_URL.test(functions.at(-1)!) : isImport)
      // A namespace is a name, and `#x` is an element of the page.
      if (!isUrl || !value || value.startsWith('#') || rule === 'namespace') continue
      const url = rewrite(value, isImport)
      if (url === value) continue
      const quote = written[0]!
      const text =
        type === TokenType.URL
          ? `url(${escapeCss(url, /[\s"'()\\<]/g)})`
          : quote + escapeCss(url, /[\n"'\\<]/g) + quote
      edits.push({ start, end: last + 1, text })
    }
  }
  return applyEdits(css, edits)
}

function escapeCss(text: string, special: RegExp): string {
  return text.replace(special, (character) => `\\${character.charCodeAt(0).toString(16)} `)
}
