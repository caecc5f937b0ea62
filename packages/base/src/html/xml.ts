import { escapeHtml } from './edit.ts'

export const XML_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n'

// XML 1.0 has no way to write these, not even as references.
const FORBIDDEN = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu

const escapeXml = (text: string): string => escapeHtml(text.replace(FORBIDDEN, ''))

/** An element on a line of its own. A text is escaped, a list holds elements, and nothing gives nothing. */
export function xmlElement(
  name: string,
  content: string | string[] | undefined,
  attributes: Record<string, string> = {},
): string {
  if (content === undefined) return ''
  const opening =
    name +
    Object.entries(attributes)
      .map(([key, value]) => ` ${key}="${escapeXml(value)}"`)
      .join('')
  if (typeof content === 'string') return `<${opening}>${escapeXml(content)}</${name}>\n`
  return content.length > 0 ? `<${opening}>\n${content.join('')}</${name}>\n` : `<${opening}/>\n`
}
