import { optionalDate } from '@pagewright/base/dates'
import { XML_DECLARATION, xmlElement } from '@pagewright/base/html'
import { isDraft } from '@pagewright/core/parts'
import { isNotFoundPage } from '../../model/outputs.ts'
import { isFallback } from '../../model/page.ts'
import { generatedFile } from '../../model/static-file.ts'
import type { Site } from '../../render/site.ts'

// https://www.sitemaps.org/protocol.html, less room for the enclosing element.
const MAX_ADDRESSES = 50_000
const MAX_BYTES = 50 * 2 ** 20 - 1024
const NAMESPACE = { xmlns: 'http://www.sitemaps.org/schemas/sitemap/0.9' }
const XHTML = { 'xmlns:xhtml': 'http://www.w3.org/1999/xhtml' }

export function addSitemap(
  site: Pick<Site, 'options' | 'host' | 'locales' | 'outputs' | 'resolver'>,
): void {
  const home = site.resolver.requireSiteUrl('The sitemap')
  const dates = new Map<string, Date | undefined>(
    site.host.appPages().map((path) => [path, undefined]),
  )
  for (const { path, file } of site.outputs.listedPages()) {
    const { updated, date, sitemap } = file.fields
    if (!isDraft(file.fields) && !isFallback(file) && sitemap !== false) {
      dates.set(path, optionalDate(updated, site.options.timeZone) ?? optionalDate(date))
    }
  }
  const listed =
    site.locales.translator && new Set([...dates.keys()].map((path) => site.outputs.urlOf(path)))
  // https://developers.google.com/search/docs/specialty/international/localized-versions#sitemap
  function alternatesOf(path: string): string[] {
    const file = listed && (site.outputs.get(path) ?? site.outputs.leftToApp.get(path))
    const all = file?.kind === 'page' ? site.locales.translator?.versionsOf(file) : undefined
    const versions = all?.filter(({ url }) => listed?.has(url)) ?? []
    return (versions.length > 1 ? versions : []).map(({ lang, url }) =>
      xmlElement('xhtml:link', [], { rel: 'alternate', hreflang: lang, href: home + url.slice(1) }),
    )
  }
  const namespaces = listed ? { ...NAMESPACE, ...XHTML } : NAMESPACE
  const rows = [...dates]
    .filter(([path]) => !isNotFoundPage(path))
    .map(([path, date]) =>
      xmlElement('url', [
        xmlElement('loc', home + site.outputs.urlOf(path).slice(1)),
        xmlElement('lastmod', date?.toISOString()),
        ...alternatesOf(path),
      ]),
    )

  const add = (path: string, root: string, children: string[]): void =>
    site.outputs.add(
      path,
      generatedFile(path, XML_DECLARATION + xmlElement(root, children, namespaces), {
        label: 'the sitemap',
      }),
    )
  const parts = split(rows)
  if (parts.length === 1) return add('sitemap.xml', 'urlset', rows)
  for (const [index, part] of parts.entries()) add(`sitemap-${index + 1}.xml`, 'urlset', part)
  add(
    'sitemap.xml',
    'sitemapindex',
    parts.map((_, index) =>
      xmlElement('sitemap', [xmlElement('loc', `${home}sitemap-${index + 1}.xml`)]),
    ),
  )
}

function split(rows: string[]): string[][] {
  const parts: string[][] = [[]]
  let bytes = 0
  for (const row of rows) {
    bytes += Buffer.byteLength(row)
    if (parts.at(-1)!.length === MAX_ADDRESSES || bytes > MAX_BYTES) {
      parts.push([])
      bytes = Buffer.byteLength(row)
    }
    parts.at(-1)!.push(row)
  }
  return parts
}
