import { type Data, getPath } from '../base/records.ts'
import { locateError, PagewrightError } from '../errors/error.ts'
import { isHtmlPath, urlOf } from '../model/address.ts'
import { defer, type Page, pageOf, type Paging, plainFields, setPage } from '../model/page.ts'
import { expandPattern } from '../model/pattern.ts'
import { addOutput, type Site } from '../model/site.ts'
import { createFile, type Origin, originOf, placeOfField } from '../pipeline/files.ts'
import type { File } from '../pipeline/types.ts'
import { renderPage } from './render.ts'

const ANY_PAGE = Number.MAX_SAFE_INTEGER

/** The locals that also describe the page to the sitemap and to front-end code. */
const DESCRIPTIVE = ['title', 'description', 'date', 'updated', 'group', 'sitemap']

/**
 * A page at `path` from the template of `entry`. Front matter's `paginate`, `generate()`, routes
 * and scripts all end here.
 */
export function createPage(
  site: Site,
  entry: File,
  path: string,
  extras: Pick<Page, 'locals' | 'paging'>,
  origin: Origin | undefined = originOf(entry),
): File {
  const fields = plainFields(entry)
  for (const key of DESCRIPTIVE) {
    if (getPath(extras.locals, key) !== undefined) fields[key] = extras.locals![key]
  }
  fields.url = urlOf(path)
  const file = createFile(fields, '', origin)
  setPage(file, Object.assign({}, pageOf(entry), extras, { rendered: undefined }))
  deferPage(site, file, path)
  return file
}

export function deferPage(site: Site, file: File, path: string): void {
  defer(file, () => {
    const { fault } = pageOf(pageOf(file)!.entry)!
    if (fault) throw fault
    return renderPage(site, file, isHtmlPath(path))
  })
}

/** Takes a source off its own address, because it is about to be published elsewhere. */
export function withdraw(site: Site, entry: File): void {
  const page = pageOf(entry)!
  if (page.key === undefined) return
  if (site.files[page.key] === entry) delete site.files[page.key]
  page.key = undefined
  delete entry.url
}

/**
 * Publishes `entry` at `pattern`: once, or with a `size` once for each slice of `locals.items`.
 * Gives the address of the first page.
 */
export function publishAt(
  site: Site,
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
      expandPattern(pattern, { source: entry.source, fields: entry, locals, page })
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
    addOutput(
      site,
      path,
      createPage(
        site,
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
