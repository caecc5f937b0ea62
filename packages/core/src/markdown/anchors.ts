import { escapeHtml, type Heading, textContent } from '@pagewright/base/html'

// The first alternative steps over what only looks like a heading.
const HEADING =
  /<(?:!--[^]*?(?:-->|$)|(script|textarea)(?=[\s>])(?![^<>]*\/>)[^]*?(?:<\/\1|$)|h([2-6]) (?:[^<>]*? )?id="([^"]+)"[^]*?(?=<\/h\2>|<h[1-6][ >]|$))/g
const ANCHOR = /<a class="anchor" href="[^"]*" aria-label="[^"]*"><\/a>/g

/**
 * Ends each of `headings`, from level 2, with a link to itself. The link has no text, so nothing
 * that reads the page's text, such as search, has to leave it out.
 */
export function addAnchors(html: string, headings: Heading[]): string {
  if (headings.length === 0) return html
  const texts = new Map(headings.map(({ id, text }) => [id, text]))
  return html.replace(HEADING, (heading, _tag, depth, id: string | undefined, at: number) => {
    const text = id && texts.get(textContent(id.replaceAll('<', '&lt;')))
    if (text === undefined || !html.startsWith(`</h${depth}>`, at + heading.length)) return heading
    const [href, label] = [id?.replaceAll('%', '%25'), escapeHtml(text.trim()) || id]
    return `${heading}<a class="anchor" href="#${href}" aria-label="${label}"></a>`
  })
}

export function removeAnchors(html: string): string {
  return html.replace(ANCHOR, '')
}
