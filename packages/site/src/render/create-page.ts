import { urlOf } from '@pagewright/base/address'
import { locateError, PagewrightError } from '@pagewright/base/errors'
import type { Data } from '@pagewright/base/values'
import {
  createFile,
  expandPattern,
  type File,
  type Origin,
  originOf,
  placeOfField,
} from '@pagewright/core/parts'
import { type Page, pageOf, type Paging, plainFields, setPage } from '../model/page.ts'
import type { Renderer } from './renderer.ts'
import type { Site } from './site.ts'

const ANY_PAGE = Number.MAX_SAFE_INTEGER

/** The locals that also describe the page to the sitemap and to front-end code. */
const DESCRIPTIVE = ['title', 'description', 'date', 'updated', 'group', 'sitemap']

/**
 * A page at `path` from the template of `entry`. Front matter's `paginate`, `generate()`, routes
 * and scripts all end here.
 */
export function createPage(
  renderer: Renderer,
  entry: File,
  path: string,
  extras: Pick<Page, 'locals' | 'paging'>,
  origin: Origin | undefined = originOf(entry),
): File {
  const file = createFile(plainFields(entry), '', origin)
  file.url = urlOf(path)
  const page: Page = Object.assign({}, pageOf(entry), extras, { rendered: undefined })
  setPage(file, page)
  if (entry.computed) page.locals = { ...page.locals, ...renderer.computeFields(file) }
  for (const key of DESCRIPTIVE) {
    if (page.locals?.[key] !== undefined) file[key] = page.locals[key]
  }
  renderer.deferPage(file, path)
  return file
}

/**
 * Publishes `entry` at `pattern`: once, or with a `size` once for each slice of `locals.items`.
 * Gives the address of the first page.
 */
export function publishAt(
  site: Pick<Site, 'options' | 'outputs' | 'renderer'>,
  entry: File,
  pattern: string,
  locals: Data = {},
  size?: number,
): string {
  const all = size === undefined ? [] : (locals.items as unknown[])
  const totalPages = Math.max(1, Math.ceil(all.length / (size ?? 1)))
  let paths: string[]
  try {
    const pathOf = (page: number): string =>
      expandPattern(pattern, {
        source: entry.source,
        fields: entry,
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
    throw locateError(error, placeOfField(entry, 'permalink'))
  }

  const urls = paths.map(urlOf)
  for (const [idx, path] of paths.entries()) {
    const paging: Paging = {
      number: idx + 1,
      idx,
      totalPages,
      previousRef: urls[idx - 1] ?? null,
      nextRef: urls[idx + 1] ?? null,
      firstRef: urls[0]!,
      lastRef: urls.at(-1)!,
    }
    const slice = size !== undefined && {
      items: all.slice(idx * size, (idx + 1) * size),
      allItems: all,
    }
    site.outputs.add(
      path,
      createPage(
        site.renderer,
        entry,
        path,
        slice ? { locals: { ...locals, ...slice }, paging } : { locals },
      ),
    )
  }
  return urls[0]!
}

export function checkPageSize(size: unknown, name: string): number {
  if (Number.isInteger(Number(size)) && Number(size) > 0) return Number(size)
  const hint = 'Give a whole number above 0.'
  throw new PagewrightError('invalid_option', `${name} is ${JSON.stringify(size)}.`, { hint })
}
