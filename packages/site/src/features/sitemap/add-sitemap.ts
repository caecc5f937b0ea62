import { optionalDate } from '@pagewright/base/dates'
import { XML_DECLARATION, xmlElement } from '@pagewright/base/html'
import { isDraft } from '@pagewright/core/parts'
import { isNotFoundPage } from '../../model/outputs.ts'
import { generatedFile } from '../../model/static-file.ts'
import type { Site } from '../../render/site.ts'

// https://www.sitemaps.org/protocol.html, less room for the enclosing element.
const MAX_ADDRESSES = 50_000
const MAX_BYTES = 50 * 2 ** 20 - 1024
const NAMESPACE = { xmlns: 'http://www.sitemaps.org/schemas/sitemap/0.9' }

export function addSitemap(site: Pick<Site, 'options' | 'host' | 'outputs' | 'resolver'>): void {
  const home = site.resolver.requireSiteUrl('The sitemap')
  const dates = new Map<string, Date | undefined>(
    site.host.appPages().map((path) => [path, undefined]),
  )
  for (const { path, file } of site.outputs.listedPages()) {
    const { updated, date, sitemap } = file.fields
    if (!isDraft(file.fields) && sitemap !== false) {
      dates.set(path, optionalDate(updated, site.options.timeZone) ?? optionalDate(date))
    }
  }
  const rows = [...dates]
    .filter(([path]) => !isNotFoundPage(path))
    .map(([path, date]) =>
      xmlElement('url', [
        xmlElement('loc', home + site.outputs.urlOf(path).slice(1)),
        xmlElement('lastmod', date?.toISOString()),
      ]),
    )

  const add = (path: string, root: string, children: string[]): void =>
    site.outputs.add(
      path,
      generatedFile(path, XML_DECLARATION + xmlElement(root, children, NAMESPACE), {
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
