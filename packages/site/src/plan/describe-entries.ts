import { isHtmlPath, urlOf } from '@pagewright/base/address'
import { toDate } from '@pagewright/base/dates'
import { PagewrightError } from '@pagewright/base/errors'
import { copyData, setOwn } from '@pagewright/base/values'
import {
  createFile,
  type File,
  isTemplatedMarkdown,
  languageOf,
  nameOf,
  originOf,
  placeOfField,
  plainDocument,
  type Plugin,
  slugOf,
  textOf,
} from '@pagewright/core/parts'
import { type Catalog, isHidden } from '../model/catalog.ts'
import { isPublishedAsIs, type Page, pageOf, setPage } from '../model/page.ts'
import type { Report } from '../model/report.ts'
import type { Site } from '../render/site.ts'

const DATE_IN_NAME = /^(\d{4}-\d\d?-\d\d?)(?![\d])/

/**
 * Turns the files that make pages into entries. A source that could not be read becomes an empty
 * one, so that its address can show the fault and links to it are not reported as well.
 */
export function entries(
  site: Pick<Site, 'options' | 'catalog' | 'report'>,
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
    for (const source of Object.keys(files).sort()) {
      const file = files[source]!
      const original = originOf(file)?.source
      if (original && original !== source) site.catalog.sources.set(original, file)
      site.catalog.sources.set(source, file)
      const language = languageOf(source)
      if (!language || (isPublishedAsIs(file) && languageOf(originOf(file)!.source!))) {
        file.url = urlOf(source)
        continue
      }
      const isMarkdown = language === 'markdown'
      const isTemplate =
        !isMarkdown ||
        Boolean(file.templates ?? (site.options.markdown?.templates || isTemplatedMarkdown(source)))
      const page = adopt(site.catalog, file, source, { isMarkdown, isTemplate })
      page.fault = unreadable.get(source)
      dateEntry(site.report, file, site.options.timeZone)
    }
  }
}

function adopt(
  catalog: Catalog,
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
  const name = nameOf(source)
  file.name ??= name
  if (file.slug == null || (typeof file.slug === 'string' && !file.slug.trim())) {
    file.slug = slugOf(source, name)
  }
  file.frontMatter = copyData(document.frontMatter)
  if ('url' in file) delete file.url
  catalog.entries.push(file)
  return page
}

/** Makes `date` a Date, from the front matter or else from the file's name. */
function dateEntry(report: Report, file: File, zone?: string): void {
  const written: unknown = file.date === '' ? undefined : file.date
  const value = written ?? DATE_IN_NAME.exec(slugOf(file.source))?.[1]
  if (value === undefined) return
  const date = toDate(value, zone)
  if (date instanceof Date) file.date = date
  else {
    report.failEntry(
      file,
      new PagewrightError('invalid_date', `The date "${String(value)}" ${date}.`, {
        ...(written == null ? { file: originOf(file)?.file } : placeOfField(file, 'date')),
        hint: `Write it as year-month-day${written == null ? " in the file's name" : ''}: 2024-03-01, or 2024-03-01T09:30:00+01:00.`,
      }),
    )
  }
}

/** Catches up with plugins that ran after pages had their addresses: keys are output paths by then. */
export function readopt(site: Pick<Site, 'catalog'>): Plugin {
  return function readopt(files) {
    site.catalog.keepOnly(files)
    for (const [key, file] of Object.entries(files)) {
      const page = pageOf(file)
      if (page?.entry === file) {
        if (page.key !== key && (file.url || !isHidden(file.source))) file.url = urlOf(key)
        page.key = key
        continue
      }
      if (page || (isHtmlPath(key) && !isPublishedAsIs(file))) {
        const source = page ? file.source : key
        adopt(site.catalog, file, source, {
          isMarkdown: page?.isMarkdown ?? false,
          isTemplate: page?.isTemplate ?? false,
        }).key = key
        if (!site.catalog.sources.has(source)) site.catalog.sources.set(source, file)
      }
      file.url = urlOf(key)
    }
  }
}
