import { decodeHTML } from 'entities/decode'

// Markup that is left open matches to the end, since giving up on each would take quadratic time.
const MARKUP = /<!--[^]*?(?:-->|$)|<[a-z/!?](?:[^>=]+|=\s*"[^"]*"|=\s*'[^']*'|=)*>?/gi

/** What a reader sees of a piece of inline HTML. */
export function textContent(html: string): string {
  const text = html.includes('<')
    ? html.replace(MARKUP, (markup) => (markup.endsWith('>') ? '' : markup))
    : html
  return text.includes('&') ? decodeHTML(text) : text
}

/** Undoes the escaping of a template engine, for output that is plain text. `?a&copy=1` stays. */
export function unescapeHtml(text: string): string {
  return text.replace(/&(?:amp|lt|gt|quot|#\d\d);/g, (reference) => decodeHTML(reference))
}
