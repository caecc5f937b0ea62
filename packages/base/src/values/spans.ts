/**
 * Replaces each span of `text` from a match of `opening`, a global pattern, to the text that
 * `closingOf` gives. A lazy pattern would do, but takes quadratic time when spans are left open.
 */
export function replaceSpans(
  text: string,
  opening: RegExp,
  closingOf: (match: RegExpExecArray) => string,
  replace: (span: string) => string,
): string {
  const missing = new Set<string>()
  let result = ''
  let position = 0
  opening.lastIndex = 0
  for (let match; (match = opening.exec(text));) {
    const closing = closingOf(match)
    const at = missing.has(closing) ? -1 : text.indexOf(closing, opening.lastIndex)
    if (at < 0) {
      missing.add(closing)
      continue
    }
    const end = at + closing.length
    result += text.slice(position, match.index) + replace(text.slice(match.index, end))
    position = opening.lastIndex = end
  }
  return result + text.slice(position)
}
