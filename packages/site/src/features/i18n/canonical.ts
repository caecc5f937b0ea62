import {
  applyEdits,
  attributeOf,
  escapeHtml,
  isWholeDocument,
  scanReferences,
} from '@pagewright/base/html'
import { parseReference } from '../../links/reference.ts'
import { findSlots } from '../../links/slots.ts'
import { isNotFoundPage } from '../../model/outputs.ts'
import type { Page } from '../../model/page.ts'
import type { Site } from '../../render/site.ts'

/** Names a fallback's original as canonical, in place of what a layout has said of the page itself. */
export function addCanonical(
  { locales, resolver }: Pick<Site, 'locales' | 'resolver'>,
  html: string,
  page: Page,
): string {
  const own = page.fields.url
  if (!page.entry.original || !own || isNotFoundPage(own) || !isWholeDocument(html)) return html
  const [original] = locales.translator?.versionsOf(page) ?? []
  // A list may have more pages or groups than its original has.
  if (!original || original.lang !== locales.all[0]?.lang) return html
  const href = (resolver.siteUrl ?? '/') + original.url.slice(1)
  const text = `<link rel="canonical" href="${escapeHtml(href)}">`

  const tags = scanReferences(html)
  const written = tags.find(
    (tag) => tag.name === 'link' && /\bcanonical\b/i.test(attributeOf(tag, 'rel')?.value ?? ''),
  )
  if (written) {
    const named = attributeOf(written, 'href')?.value ?? ''
    // A text that was first published on another site keeps that address.
    const isElsewhere = !parseReference(named) && !named.endsWith(own)
    return isElsewhere ? html : applyEdits(html, [{ start: written.start, end: written.end, text }])
  }
  const at = findSlots(html, tags).find(({ slot }) => slot === 'head-end')?.at ?? 0
  return applyEdits(html, [{ start: at, end: at, text }])
}
