import { decodeHTML } from 'entities/decode'

/** What a reader sees of a piece of inline HTML. */
export function textContent(html: string): string {
  const text = html.includes('<')
    ? html.replace(/<!--[^]*?-->|<(?:[^>"']|"[^"]*"|'[^']*')*>/g, '')
    : html
  return text.includes('&') ? decodeHTML(text) : text
}
