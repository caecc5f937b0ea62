import { urlOf } from '@pagewright/base/address'
import { locateError, PagewrightError } from '@pagewright/base/errors'
import type { Data } from '@pagewright/base/values'
import { createFile, expandPattern, placeOfField } from '@pagewright/core/parts'
import { type Fields, plainFields } from '../model/fields.ts'
import type { Entry, Page, Paging } from '../model/page.ts'
import type { Site } from './site.ts'

const ANY_PAGE = Number.MAX_SAFE_INTEGER

/** The locals that also describe the page to the sitemap and to front-end code. */
const DESCRIPTIVE = ['title', 'description', 'date', 'updated', 'group', 'sitemap']

type Creating = Pick<Site, 'drafts' | 'outputs' | 'renderer'>

/**
 * A page at `path` from the template of `entry`, or nothing if that page is held back. Front matter's
 * `paginate`, `generate()`, routes and scripts all end here.
 */
export function createPage(
  { drafts, renderer }: Pick<Creating, 'drafts' | 'renderer'>,
  entry: Entry,
  path: string,
  extras: Partial<Pick<Page, 'locals' | 'paging' | 'isView'>>,
): Page | undefined {
  const { origin } = entry
  const { locals, paging, isView = false } = extras
  const fields: Fields = createFile(plainFields(entry.fields), '', origin)
  fields.url = urlOf(path)
  let page: Page = { kind: 'page', entry, origin, fields, locals, paging, isView }
  if (fields.computed) {
    const computed = renderer.computeFields(page)
    if (!drafts.admitsPage(page, computed)) return undefined
    page = { ...page, locals: { ...locals, ...computed } }
  }
  for (const key of DESCRIPTIVE) {
    if (page.locals?.[key] !== undefined) fields[key] = page.locals[key]
  }
  return page
}

/** Creates a page and publishes it. Gives its address, unless it is held back. */
export function addPage(
  site: Creating,
  entry: Entry,
  path: string,
  extras: Partial<Pick<Page, 'locals' | 'paging'>>,
): string | undefined {
  const page = createPage(site, entry, path, extras)
  if (page) site.outputs.add(path, page)
  return page?.fields.url
}

/**
 * Publishes `entry` at `pattern`: once, or with a `size` once for each slice of `locals.items`.
 * Gives the address of the first page.
 */
export function publishAt(
  site: Creating & Pick<Site, 'options' | 'locales'>,
  entry: Entry,
  pattern: string,
  locals: Data = {},
  size?: number,
): string | undefined {
  const all = size === undefined ? [] : (locals.items as unknown[])
  const totalPages = Math.max(1, Math.ceil(all.length / (size ?? 1)))
  let paths: string[]
  try {
    const pathOf = (page: number): string =>
      expandPattern(site.locales.permalinkIn(entry.source, pattern), {
        source: site.locales.below(entry.source),
        fields: entry.fields,
        locals,
        page,
        timeZone: site.options.timeZone,
      })
    // Later pages differ only in their number, so the pattern is expanded once for them all.
    const later = totalPages > 1 ? pathOf(ANY_PAGE).split(String(ANY_PAGE)) : []
    paths = Array.from({ length: totalPages }, (_, index) =>
      index === 0 ? pathOf(1) : later.join(String(index + 1)),
    )
    if (paths[0] === paths[1]) {
      const hint = 'Add it, as in /blog/:page/. It vanishes on the first page.'
      throw new PagewrightError(
        'invalid_address',
        `"${pattern}" has no :page, and there are ${totalPages} pages.`,
        { hint },
      )
    }
  } catch (error) {
    throw locateError(error, placeOfField(entry.fields, 'permalink'))
  }

  const urls = paths.map(urlOf)
  const [first] = paths.map((path, idx) => {
    const paging: Paging = {
      number: idx + 1,
      idx,
      totalPages,
      previousRef: urls[idx - 1] ?? null,
      nextRef: urls[idx + 1] ?? null,
      firstRef: urls[0] ?? null,
      lastRef: urls.at(-1) ?? null,
    }
    const slice = size !== undefined && {
      items: all.slice(idx * size, (idx + 1) * size),
      allItems: all,
    }
    const extras = slice ? { locals: { ...locals, ...slice }, paging } : { locals }
    return addPage(site, entry, path, extras)
  })
  return first
}

export function checkPageSize(size: unknown, name: string): number {
  if (Number.isInteger(Number(size)) && Number(size) > 0) return Number(size)
  const hint = 'Give a whole number above 0.'
  throw new PagewrightError('invalid_option', `${name} is ${JSON.stringify(size)}.`, { hint })
}
