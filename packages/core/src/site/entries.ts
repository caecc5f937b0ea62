import { compareText, copyData, setOwn } from '../base/records.ts'
import { PagewrightError } from '../errors/error.ts'
import {
  isHidden,
  isHtmlPath,
  isTemplatedMarkdown,
  nameOf,
  slugOf,
  urlOf,
} from '../model/address.ts'
import { isPublishedAsIs, type Page, pageOf, setPage } from '../model/page.ts'
import type { Site } from '../model/site.ts'
import { createFile, originOf, placeOfField, textOf } from '../pipeline/files.ts'
import type { File, Plugin } from '../pipeline/types.ts'
import { toDate } from '../source/dates.ts'
import { languageOf, plainDocument } from '../source/document.ts'

const DATE_IN_NAME = /^(\d{4}-\d\d?-\d\d?)(?![\d])/

/**
 * Turns the files that make pages into entries. A source that could not be read becomes an empty
 * one, so that its address can show the fault and links to it are not reported as well.
 */
export function entries(
  site: Site,
  unreadable: Map<string, PagewrightError>,
  lastUrls: Map<string, string>,
): Plugin {
  return function entries(files) {
    for (const [source, { file }] of unreadable) {
      if (languageOf(source)) {
        setOwn(
          files,
          source,
          createFile({ permalink: lastUrls.get(source) }, '', {
            file,
            source,
            document: plainDocument('', file ?? source),
          }),
        )
      }
    }
    for (const source of Object.keys(files).sort(compareText)) {
      const file = files[source]!
      site.sources.set(originOf(file)?.source ?? source, file).set(source, file)
      const language = languageOf(source)
      if (!language || (isPublishedAsIs(file) && languageOf(originOf(file)!.source!))) {
        file.url = urlOf(source)
        continue
      }
      const isMarkdown = language === 'markdown'
      const isTemplate =
        !isMarkdown ||
        Boolean(file.templates ?? (site.options.markdown?.templates || isTemplatedMarkdown(source)))
      const page = adopt(site, file, source, { isMarkdown, isTemplate })
      page.fault = unreadable.get(source)
      dateEntry(site, file)
    }
  }
}

function adopt(
  site: Site,
  file: File,
  source: string,
  kind: Pick<Page, 'isMarkdown' | 'isTemplate'>,
): Page {
  const origin = originOf(file)
  const document = origin?.document ?? plainDocument(textOf(file), origin?.file ?? source)
  const { isMarkdown, isTemplate } = kind
  const page: Page = {
    entry: file,
    document,
    from: origin?.source ?? source,
    body: '',
    key: source,
    isMarkdown,
    isTemplate,
  }
  setPage(file, page)
  file.source = source
  file.name ??= nameOf(source)
  file.slug ??= slugOf(source)
  file.frontMatter = copyData(document.frontMatter)
  if ('url' in file) delete file.url
  site.entries.push(file)
  return page
}

/** Makes `date` a Date, from the front matter or else from the file's name. */
function dateEntry(site: Site, file: File): void {
  const written: unknown = file.date === '' ? undefined : file.date
  const value = written ?? DATE_IN_NAME.exec(slugOf(file.source))?.[1]
  if (value === undefined) return
  const date = toDate(value)
  if (date instanceof Date) file.date = date
  else {
    failEntry(
      site,
      file,
      new PagewrightError('invalid_date', `The date "${String(value)}" ${date}.`, {
        ...(written == null ? { file: originOf(file)?.file } : placeOfField(file, 'date')),
        hint: `Write it as year-month-day${written == null ? " in the file's name" : ''}: 2024-03-01, or 2024-03-01T09:30:00+01:00.`,
      }),
    )
  }
}

export function failEntry(site: Site, file: File, fault: PagewrightError): void {
  site.faults.add(fault)
  pageOf(file)!.fault ??= fault
}

/** Drops the entries and sources that a step has taken out of the files. */
export function forgetRemoved(site: Site): void {
  const present = new Set(Object.values(site.files))
  for (const [source, file] of site.sources) if (!present.has(file)) site.sources.delete(source)
  site.entries = site.entries.filter((entry) => present.has(entry))
}

/** Catches up with plugins that ran after pages had their addresses: keys are output paths by then. */
export function readopt(site: Site): Plugin {
  return function readopt(files) {
    forgetRemoved(site)
    for (const [key, file] of Object.entries(files)) {
      const page = pageOf(file)
      if (page?.entry === file) {
        if (page.key !== key && !isHidden(file.source)) file.url = urlOf(key)
        page.key = key
        continue
      }
      if (page || (isHtmlPath(key) && !isPublishedAsIs(file))) {
        const source = page ? file.source : key
        adopt(site, file, source, {
          isMarkdown: page?.isMarkdown ?? false,
          isTemplate: page?.isTemplate ?? false,
        }).key = key
        if (!site.sources.has(source)) site.sources.set(source, file)
      }
      file.url = urlOf(key)
    }
  }
}
