import { isHostFile, isHtmlPath, urlOf } from '@pagewright/base/address'
import { copyData, setOwn } from '@pagewright/base/values'
import { type Origin, originOf, placePages, renderMarkdown, textOf } from '@pagewright/core/parts'
import type { FeatureSteps } from '../features/contract.ts'
import { type Asset, entriesAmong, isHidden } from '../model/catalog.ts'
import { addMissingFields, type Fields } from '../model/fields.ts'
import type { Admitted } from '../model/held-back.ts'
import { collectionsWith, createHiddenPageTest } from '../model/membership.ts'
import { createEntry, type Entry, type HtmlBody, type SourceEntry } from '../model/page.ts'
import { isCopied } from '../model/static-file.ts'
import type { Site } from '../render/site.ts'
import { mayReadBodies } from './body-readers.ts'
import { toSourceEntry } from './describe-entries.ts'
import type { SiteCollections } from './site-collections.ts'
import { type FileMap, toFileMap, type UserPlugins } from './user-plugins.ts'

/** What the later phases share besides the site. */
export interface PhaseTools {
  plugins: UserPlugins
  collections: SiteCollections
  steps: FeatureSteps[]
}

/** An entry that has its address. Its body is still in `fields.contents`, for plugins to change. */
interface Placed {
  kind: 'placed'
  entry: SourceEntry
  path: string
  /** What rendering its Markdown has given besides the HTML. */
  markdown: Pick<HtmlBody, 'headings' | 'highlight' | 'markdown' | 'program'> | undefined
}

type Rendering = Pick<Site, 'options' | 'host' | 'markdown' | 'locales' | 'catalog' | 'report'>

/** Phase 3. Gives entries their addresses and HTML, and runs the plugins of `beforeLayouts`. */
export async function renderEntries(
  site: Rendering,
  described: Admitted<SourceEntry | Asset>,
  { plugins, collections, steps }: PhaseTools,
): Promise<(Entry | Asset)[]> {
  const entries = entriesAmong(described)
  site.catalog.isSeenByCode = steps.some(({ showsEntriesToCode }) => showsEntriesToCode?.(entries))
  let items = placeEntries(site, described, entries)
  await site.report.guard('renderEntries', () => renderBodies(site, items, entries))

  if (plugins.has('beforeLayouts')) {
    await collections.collectEarly(entries)
    // Of two entries with one address, which is a fault already, the plugins see the first.
    const files: FileMap = {}
    for (const item of items) {
      if (!Object.hasOwn(files, item.path)) setOwn(files, item.path, fieldsOf(item))
    }
    const run = (): Promise<FileMap> => plugins.runSlot('beforeLayouts', files)
    items = readBack(items, await collections.withLabels(entries, run))
  }
  return items.map((item) => (item.kind === 'asset' ? item : withBody(item)))
}

function fieldsOf(item: Placed | Asset): Fields {
  return item.kind === 'asset' ? item.fields : item.entry.fields
}

function placeEntries(
  { options, host, locales, report }: Rendering,
  items: readonly (SourceEntry | Asset)[],
  entries: SourceEntry[],
): (Placed | Asset)[] {
  const isSpelledOut = createHiddenPageTest({ options, locales })
  const permalinks = collectionsWith(options, 'permalink')
  // A template of many pages gets its address when those are made.
  const hasOwnAddress = ({ source, fields, isMarkdown, document }: SourceEntry): boolean =>
    (document.record
      ? permalinks.has(document.record.collection)
      : !isHidden(source) || isSpelledOut(source) || isHostFile(String(fields.permalink))) &&
    !fields.paginate &&
    !(fields.generate && !isMarkdown)
  const unmoved = new Map<object, SourceEntry | Asset>(items.map((item) => [item.fields, item]))
  const moves = placePages(
    toFileMap(items.map(({ source, fields }) => [source, fields])),
    entries.filter(hasOwnAddress).map(({ source }) => source),
    {
      root: host.root,
      timeZone: options.timeZone,
      urlStyle: options.urlStyle,
      faults: report.faults,
      folderOf: (source) => locales.holding(source)?.folder ?? '',
      permalinkIn: (source, permalink) => locales.permalinkIn(source, permalink),
      onFault(fields, fault) {
        const entry = unmoved.get(fields)
        if (entry?.kind === 'entry') entry.fault ??= fault
      },
    },
  )
  const at = (item: SourceEntry | Asset, path: string): Placed | Asset =>
    item.kind === 'asset' ? item : { kind: 'placed', entry: item, path, markdown: undefined }
  const moved = moves.flatMap(({ file, output }) => {
    const entry = unmoved.get(file)
    unmoved.delete(file)
    return entry ? at(entry, output) : []
  })
  return [...unmoved.values()].map((item) => at(item, item.source)).concat(moved)
}

/**
 * Renders the Markdown that is no template. Highlighting takes longer than all the rest, so where
 * only pages will read a body, they are left to wait for it: a build makes the first while the
 * last are being highlighted, and dev highlights only what is asked for.
 */
function renderBodies(
  site: Rendering,
  items: (Placed | Asset)[],
  entries: SourceEntry[],
): Promise<void> {
  const { options, host, markdown, report } = site
  // An asynchronous filter reads a body where nothing can run the template again.
  const mayPutOff = !options.nunjucks?.configure && !mayReadBodies(site, entries)
  const render = (mayPutOff && markdown.renderUnhighlighted) || markdown.render
  const sources = items.flatMap((placed) =>
    placed.kind === 'placed' && placed.entry.isMarkdown && !placed.entry.isTemplate
      ? { file: placed.entry.fields, document: placed.entry.document, placed }
      : [],
  )
  return renderMarkdown({ render, concurrency: markdown.concurrency }, sources, {
    onFault: ({ placed }, fault) => report.failEntry(placed.entry, fault),
    onRendered({ placed, file, document }, { headings, program, added }, text) {
      if (added) addMissingFields(file, added, options.timeZone)
      const highlight =
        render === markdown.render ? undefined : () => markdown.render(text, document)
      placed.markdown = { headings, highlight, markdown: text, program }
      // Plugins run before `headings` is defined for templates, and may want it.
      if (options.plugins) file.headings ??= copyData(headings)
      // A failure is reported by the page that waits for the result.
      if (highlight && !host.isDev) Promise.resolve(highlight()).catch(() => {})
    },
  })
}

/** The files as plugins have left them: moved, dropped, copied or new. Keys are output paths. */
function readBack(before: (Placed | Asset)[], files: FileMap): (Placed | Asset)[] {
  const known = new Map(before.map((item) => [fieldsOf(item), item]))
  const originals = new Map<Origin | undefined, Placed>(
    before.flatMap((item) => (item.kind === 'placed' ? [[item.entry.origin, item]] : [])),
  )
  const lastPaths = new Map(Object.entries(files).map(([path, fields]) => [fields, path]))

  return Object.entries(files).map(([path, fields]): Placed | Asset => {
    const item = known.get(fields)
    if (item?.kind === 'placed') {
      const { source, document } = item.entry
      // One file under two keys is one page, written twice.
      if (lastPaths.get(fields) !== path) return { kind: 'asset', source: path, path, fields }
      if (item.path !== path && (fields.url || !(isHidden(source) || document.record))) {
        fields.url = urlOf(path)
      }
      return { ...item, path }
    }
    const original = originals.get(originOf(fields))
    const isPage = original || (isHtmlPath(path) && !isCopied(fields))
    const { isMarkdown = false, isTemplate = false } = original?.entry ?? {}
    const source = original ? String(fields.source) : path
    const entry =
      isPage && toSourceEntry(source, fields, { isMarkdown, isTemplate, fault: undefined })
    fields.url = urlOf(path)
    return entry
      ? { kind: 'placed', entry, path, markdown: { program: original?.markdown?.program } }
      : { kind: 'asset', source: item?.source ?? path, path, fields }
  })
}

function withBody({ entry, path, markdown }: Placed): Entry {
  const { document, source, fields } = entry
  const code = textOf(fields)
  if (!entry.isTemplate) {
    const { headings, highlight, markdown: text, program } = markdown ?? {}
    return createEntry(entry, path, {
      kind: 'html',
      html: code,
      headings,
      highlight,
      markdown: text,
      program,
    })
  }
  const engine = /\.ejs$/i.test(source) ? 'ejs' : 'nunjucks'
  return createEntry(entry, path, { kind: 'template', template: { document, code, engine } })
}
