import { outputOf } from '@pagewright/base/address'
import { PagewrightError } from '@pagewright/base/errors'
import { applyEdits, attributeOf, escapeHtml, scanTags } from '@pagewright/base/html'
import { findSlots } from '../../links/slots.ts'
import { isNotFoundPage } from '../../model/outputs.ts'
import type { Site } from '../../render/site.ts'

/**
 * A host shows the 404 page at whatever address was asked for, from where relative references lead
 * nowhere. `<base>` makes them count from the page's own address, those that Vite adds included.
 */
export function anchorNotFoundPages({
  report,
  resolver,
  transforms,
}: Pick<Site, 'report' | 'resolver' | 'transforms'>): void {
  transforms.document.push((html, { fields: { url }, origin }) => {
    if (!url?.includes('404') || !isNotFoundPage(outputOf(url))) {
      return html
    }
    const tags = scanTags(html)
    if (tags.some((tag) => tag.name === 'base' && attributeOf(tag, 'href'))) return html
    if (!resolver.siteUrl) {
      const refersToSite = tags.some(({ attributes }) => attributes.some(isLocalReference))
      if (refersToSite) report.warnings.push(unanchored(origin.file))
      return html
    }

    const href = new URL(`.${url}`, resolver.siteUrl).pathname
    const at = findSlots(html, tags).find(({ slot }) => slot === 'head-start')?.at ?? 0
    return applyEdits(html, [{ start: at, end: at, text: `<base href="${escapeHtml(href)}">` }])
  })
}

function isLocalReference({ name, value }: { name: string; value: string }): boolean {
  return (name === 'href' || name === 'src') && !/^(?:[a-z][a-z\d+.-]*:|\/\/|#)/i.test(value)
}

function unanchored(file: string | undefined): PagewrightError {
  return new PagewrightError(
    'invalid_option',
    "With a relative `base`, this page's links and styles are broken when a host shows it below the site's root.",
    {
      file,
      hint: "Say where the site is: pagewright({ metadata: { url: 'https://example.com/docs/' } }).",
    },
  )
}
