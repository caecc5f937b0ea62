import { join } from 'node:path'
import { PagewrightError } from '@pagewright/base/errors'
import { copyData, setOwn } from '@pagewright/base/values'
import {
  createFile,
  type Document,
  type File,
  languageOf,
  originOf,
  placeOfField,
  type SourceFile,
} from '@pagewright/core/parts'
import { isHidden } from '../model/catalog.ts'
import type { SiteState } from '../model/state.ts'
import { readData } from './read-data.ts'

type Reading = Pick<SiteState, 'options' | 'host' | 'folders' | 'scope' | 'outputs' | 'report'>

/** Fills a site with fresh copies of files and data. Gives the sources that could not be read, with why. */
export function readSources(
  site: Reading,
  onMarkdown?: (document: Document) => void,
): Map<string, PagewrightError> {
  const { folders } = site
  const unreadable = new Map<string, PagewrightError>()
  for (const [name, source] of folders.content.files) {
    try {
      const file = readSource(site, name, source)
      if (file) setOwn(site.outputs.files, name, file)
      const document = file && originOf(file)!.document
      if (onMarkdown && document && languageOf(name) === 'markdown') onMarkdown(document)
    } catch (error) {
      site.report.faults.add(error)
      unreadable.set(name, error as PagewrightError)
    }
  }
  for (const [name, source] of folders.public?.files ?? []) {
    site.outputs.reserved.set(name, source.file)
  }
  for (const page of site.host.appPages()) {
    site.outputs.reserved.set(page, join(site.host.root, page))
  }
  for (const { warnings } of folders.layoutDocuments()) site.report.warnings.push(...warnings)
  readData(site)
  for (const fault of folders.all.flatMap((folder) => folder.faults)) site.report.faults.add(fault)
  return unreadable
}

function readSource(site: Reading, name: string, source: SourceFile): File | undefined {
  const isPage = languageOf(name) !== undefined
  if (!isPage && isHidden(name)) return undefined
  const document = isPage ? source.document() : null
  const origin = { file: source.file, source: name, document: document ?? undefined }
  const file = createFile(
    document ? copyData(document.fields) : source.draftFlags(),
    document?.body ?? source,
    origin,
  )
  if (document) checkSwitches(file)
  if (document) site.report.warnings.push(...document.warnings)
  else if (isPage) {
    const details = { file: source.file, hint: 'If it should be a page, save it as UTF-8 text.' }
    site.report.warnings.push(
      new PagewrightError(
        'invalid_encoding',
        'The file is binary, so it is copied as it is.',
        details,
      ),
    )
  }
  // Only plugins and the functions in `defaults` have a use for these.
  if (site.options.plugins || site.options.defaults) {
    file.stats ??= Object.assign(Object.create(Object.getPrototypeOf(source.stats)), source.stats)
    file.mode ??= source.mode
  }
  return file
}

function checkSwitches(file: File): void {
  for (const key of ['templates', 'sitemap']) {
    const value: unknown = file[key]
    // Plugins for sitemaps take their settings as an object.
    if (
      value === undefined ||
      typeof value === 'boolean' ||
      (key === 'sitemap' && typeof value === 'object')
    ) {
      continue
    }
    throw new PagewrightError(
      'invalid_frontmatter',
      `"${key}" must be true or false, not ${JSON.stringify(value)}.`,
      {
        ...placeOfField(file, key),
        hint: 'Write a switch as true or false.',
      },
    )
  }
}
