import { isHtmlPath, urlOf } from '../model/address.ts'
import { addOutput, type Output, type Site } from '../model/site.ts'
import { isRedirect } from '../pages/redirect.ts'
import { requireSiteUrl } from '../pages/variables.ts'
import { createFile } from '../pipeline/files.ts'
import type { Plugin } from '../pipeline/types.ts'
import { optionalDate } from '../source/dates.ts'
import { isDraft } from '../steps/drafts.ts'
import { element, XML_DECLARATION } from './xml.ts'

// https://www.sitemaps.org/protocol.html, less room for the enclosing element.
const MAX_ADDRESSES = 50_000
const MAX_BYTES = 50 * 2 ** 20 - 1024
const NAMESPACE = { xmlns: 'http://www.sitemaps.org/schemas/sitemap/0.9' }

export const SITEMAP_ADDRESS = /^\/sitemap(?:-\d+)?\.xml$/

/** The HTML pages that visitors are meant to find. */
export function listedPages(site: Site): Output[] {
  return Object.keys(site.files)
    .filter((path) => isHtmlPath(path) && !isRedirect(site.files[path]!))
    .sort()
    .map((path) => ({ path, file: site.files[path]! }))
}

export function sitemap(site: Site): Plugin {
  return function sitemap() {
    const home = requireSiteUrl(site, 'The sitemap')
    const dates = new Map<string, Date | undefined>(
      site.host.appPages().map((path) => [path, undefined]),
    )
    for (const { path, file } of listedPages(site)) {
      if (!isDraft(file.draft) && file.sitemap !== false) {
        dates.set(path, optionalDate(file.updated) ?? optionalDate(file.date))
      }
    }
    const rows = [...dates]
      .filter(([path]) => !/(?:^|\/)404\.html$|^404\/index\.html$/.test(path))
      .map(([path, date]) =>
        element('url', [
          element('loc', home + urlOf(path).slice(1)),
          element('lastmod', date?.toISOString()),
        ]),
      )

    const add = (path: string, root: string, children: string[]): void =>
      addOutput(
        site,
        path,
        createFile({ url: urlOf(path) }, XML_DECLARATION + element(root, children, NAMESPACE), {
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
        element('sitemap', [element('loc', `${home}sitemap-${index + 1}.xml`)]),
      ),
    )
  }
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
