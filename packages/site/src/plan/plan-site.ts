import { normalize, sep } from 'node:path'
import type { Contents } from '@pagewright/base/disk'
import type { PagewrightError } from '@pagewright/base/errors'
import { toPosix } from '@pagewright/base/paths'
import { setOwn } from '@pagewright/base/values'
import {
  defaultValues,
  type File,
  type Files,
  isDraft,
  namePlugins,
  type Pipeline,
  placePages,
  type Plugin,
  readStreams,
  setContents,
} from '@pagewright/core/parts'
import type { FeatureSteps } from '../features/contract.ts'
import { crawl } from '../finish/crawl.ts'
import { type Catalog, isHidden } from '../model/catalog.ts'
import {
  collectionSettingsOf,
  createHiddenPageTest,
  createSettingsLookup,
} from '../model/membership.ts'
import { defer, pageOf } from '../model/page.ts'
import type { SiteOptions } from '../model/site-options.ts'
import type { Site } from '../render/site.ts'
import { bodies } from './body-fields.ts'
import { collectionRules } from './collection-rules.ts'
import { entries, readopt } from './describe-entries.ts'
import { anchorFields, completeFields, computeEntries } from './file-fields.ts'
import { renderEntries } from './render-entries.ts'
import { collectEntries, withCollectionField } from './site-collections.ts'

interface History {
  /** The sources that could not be read, with why. */
  unreadable: Map<string, PagewrightError>
  /** Where each source was last published, in dev. */
  lastUrls: Map<string, string>
}

/** From sources to a site whose pages all have addresses. No layout has run yet. */
export function planningSteps(site: Site, features: FeatureSteps[], history: History): Plugin[] {
  const { options } = site
  const beforeMarkdown = slot(site, 'beforeMarkdown')
  const beforeLayouts = slot(site, 'beforeLayouts')
  const hideDrafts = !(options.drafts ?? site.host.isDev) && withoutDrafts(site.catalog)
  const collect = collectEntries(site)
  return [
    options.defaults && defaultValues(options.defaults),
    hideDrafts,
    ...(beforeMarkdown.length > 0 ? [...beforeMarkdown, hideDrafts] : []),
    entries(site, history.unreadable, history.lastUrls),
    collectionRules(site),
    completeFields(site.catalog),
    ...features.map(({ select }) => select),
    // A schema or a feature may say what a draft is.
    hideDrafts,
    computeEntries(site, false),
    placeEntries(site),
    renderEntries(site),
    collect,
    ...(beforeLayouts.length > 0
      ? [...withCollectionField(site, beforeLayouts), hideDrafts, readopt(site), collect]
      : []),
    anchorFields(site),
    bodies(site),
    computeEntries(site, true),
    deferLayouts(site),
    ...features.map(({ prepare }) => prepare),
    ...features.map(({ plan }) => plan),
    // Addresses have moved since anything that the user's code had rendered.
    () => site.catalog.isSeenByCode && site.renderer.prepareBodiesForCode(),
  ].filter((step) => typeof step === 'function')
}

/** The steps that must know every page, routes' included. Dev puts them off when it can. */
export function finishingSteps(site: Site, features: FeatureSteps[]): Plugin[] {
  const afterLayouts = slot(site, 'afterLayouts')
  const finishers = features.flatMap(({ finish }) => finish ?? [])
  return [
    ...(finishers.length > 0 && site.outputs.needsCrawl ? [renderEveryPage(site, false)] : []),
    ...finishers,
    ...(afterLayouts.length > 0
      ? [renderEveryPage(site, true), ...withCollectionField(site, afterLayouts)]
      : []),
  ]
}

function slot(
  { options, host }: Pick<Site, 'options' | 'host'>,
  name: keyof NonNullable<SiteOptions['plugins']>,
): Plugin[] {
  const named = namePlugins<Pipeline>(
    options.plugins?.[name],
    { list: `plugins.${name}` },
    host.warn,
  )
  if (named.length === 0) return []
  named.push(readStreams)
  if (sep === '/') return named
  // Plugins expect the system's separator in keys.
  const rekey =
    (convert: (path: string) => string): Plugin =>
    (files: Files) => {
      for (const [key, file] of Object.entries(files)) {
        delete files[key]
        setOwn(files, convert(key), file)
      }
    }
  return [rekey(normalize), ...named, rekey(toPosix)]
}

function withoutDrafts(catalog: Catalog): Plugin {
  return (files) => {
    const found = Object.keys(files).filter((key) => isDraft(files[key]!))
    if (found.length === 0) return
    for (const key of found) {
      catalog.drafts.set(files[key]!.source ?? key, files[key]!)
      delete files[key]
    }
    catalog.keepOnly(files)
  }
}

function placeEntries({
  options,
  host,
  catalog,
  report,
}: Pick<Site, 'options' | 'host' | 'catalog' | 'report'>): Plugin {
  const isSpelledOut = createHiddenPageTest(options)
  // These get their addresses when their pages are made.
  const isLater = (entry: File): boolean =>
    (isHidden(entry.source) && !isSpelledOut(entry.source)) ||
    entry.paginate ||
    (entry.generate && !pageOf(entry)!.isMarkdown)
  return function permalinks(files) {
    const sources = catalog.entries.flatMap((entry) => (isLater(entry) ? [] : entry.source))
    const moves = placePages(files, sources, {
      root: host.root,
      timeZone: options.timeZone,
      faults: report.faults,
      onFault: (entry, fault) => (pageOf(entry)!.fault ??= fault),
    })
    for (const { file, output } of moves) pageOf(file)!.key = output
  }
}

function deferLayouts({
  options,
  catalog,
  outputs,
  renderer,
}: Pick<Site, 'options' | 'catalog' | 'outputs' | 'renderer'>): Plugin {
  const settingsFor = createSettingsLookup(options)
  const hasAppPages = collectionSettingsOf(options).some(({ page }) => page === false)
  return function layouts(files) {
    for (const entry of catalog.entries) {
      const key = pageOf(entry)!.key!
      const isLeftToApp = hasAppPages && settingsFor(entry).some(({ page }) => page === false)
      if (entry.url && !isLeftToApp) renderer.deferPage(entry, key)
      else if (files[key] === entry) delete files[key]
      if (entry.url && isLeftToApp) outputs.leftToApp.set(key, entry)
    }
  }
}

/** Follows links to routes too. `isFinal` puts the results in `contents`. */
function renderEveryPage(site: Site, isFinal: boolean): Plugin {
  return async function render() {
    const made = new Map<File, Contents>()
    await crawl(site, ({ file }, contents) => made.set(file, contents))
    for (const [file, contents] of made) {
      defer(file, isFinal ? undefined : () => contents)
      if (isFinal) setContents(file, contents)
    }
  }
}
