import { normalize, sep } from 'node:path'
import { andThen, CONCURRENCY, mapConcurrently } from '../base/maybe-promise.ts'
import { toPosix } from '../base/paths.ts'
import { copyData } from '../base/records.ts'
import { aliases } from '../blog/aliases.ts'
import { feeds } from '../blog/feeds.ts'
import type { ImageStore } from '../blog/image-store.ts'
import { images } from '../blog/images.ts'
import { sitemap } from '../blog/sitemap.ts'
import { FaultList } from '../errors/combine.ts'
import type { PagewrightError } from '../errors/error.ts'
import { crawl } from '../links/crawl.ts'
import { defaultOutput, isHidden } from '../model/address.ts'
import { defer, pageOf } from '../model/page.ts'
import type { Site } from '../model/site.ts'
import { deferPage, withdraw } from '../pages/create-page.ts'
import { runPagesOption } from '../pages/pages-api.ts'
import { paginate } from '../pages/paginate.ts'
import { type Contents, moveFile, setContents } from '../pipeline/files.ts'
import { describePlugin, flattenPlugins, namePlugin } from '../pipeline/run.ts'
import type { File, Files, Plugin } from '../pipeline/types.ts'
import type { SiteScripts } from '../scripts/step.ts'
import { defaultValues } from '../steps/default-values.ts'
import { isDraft } from '../steps/drafts.ts'
import { renderFile } from '../steps/markdown.ts'
import { outputFor, placeFiles } from '../steps/permalinks.ts'
import { bodies, prepareBodiesForCode } from './bodies.ts'
import { collectionRules, collections } from './collections.ts'
import { entries, failEntry, forgetRemoved, readopt } from './entries.ts'

export interface StepContext {
  unreadable: Map<string, PagewrightError>
  /** Where each source was last published, in dev. */
  lastUrls: Map<string, string>
  scripts: SiteScripts
  imageStore?: ImageStore
}

type Step = Plugin | false | undefined

/** From sources to a site whose pages all have addresses. No layout has run yet. */
export function planningSteps(site: Site, context: StepContext): Plugin[] {
  const { options } = site
  const [beforeMarkdown, beforeLayouts] = [
    slot(site, 'beforeMarkdown'),
    slot(site, 'beforeLayouts'),
  ]
  const hideDrafts = !(options.drafts ?? site.host.isDev) && withoutDrafts(site)
  const collect = collections(site)
  return present([
    options.defaults && defaultValues(options.defaults),
    hideDrafts,
    ...(beforeMarkdown.length > 0 ? [...beforeMarkdown, hideDrafts] : []),
    entries(site, context.unreadable, context.lastUrls),
    collectionRules(site),
    // A schema may say what a draft is.
    hideDrafts,
    permalinks(site),
    markdown(site),
    collect,
    ...(beforeLayouts.length > 0 ? [...beforeLayouts, hideDrafts, readopt(site), collect] : []),
    bodies(site),
    layouts(site),
    pages(site, context.scripts),
    aliases(site),
    options.feeds && feeds(site),
    context.imageStore && images(site, context.imageStore),
  ])
}

/** The steps that must know every page, routes' included. Dev puts them off when it can. */
export function finishingSteps(site: Site, { scripts }: StepContext): Plugin[] {
  const afterLayouts = slot(site, 'afterLayouts')
  const hasRoutes = site.providers.some((provider) => provider.makesPages)
  const listsPages = site.options.sitemap || scripts.hasPostHook
  return present([
    listsPages && hasRoutes && renderAhead(site, false),
    site.options.sitemap && sitemap(site),
    scripts.hasPostHook && (() => scripts.run('post')),
    afterLayouts.length > 0 && renderAhead(site, true),
    ...afterLayouts,
  ])
}

function present(steps: Step[]): Plugin[] {
  return steps.filter((step) => typeof step === 'function')
}

function slot(site: Site, name: keyof NonNullable<Site['options']['plugins']>): Plugin[] {
  const plugins = flattenPlugins(site.options.plugins?.[name] ?? []).map((plugin, index) =>
    namePlugin(plugin, describePlugin(plugin, `plugins.${name}[${index}]`)),
  )
  if (sep === '/' || plugins.length === 0) return plugins
  // Plugins expect the system's separator in keys.
  const rekey =
    (convert: (path: string) => string): Plugin =>
    (files: Files) => {
      for (const key of Object.keys(files)) moveFile(files, key, convert(key))
    }
  return [rekey(normalize), ...plugins, rekey(toPosix)]
}

function withoutDrafts(site: Site): Plugin {
  return (files) => {
    const found = Object.keys(files).filter((key) => isDraft(files[key]!.draft))
    if (found.length === 0) return
    for (const key of found) {
      site.drafts.set(files[key]!.source ?? key, files[key]!)
      delete files[key]
    }
    forgetRemoved(site)
  }
}

function permalinks(site: Site): Plugin {
  return function permalinks(files) {
    const outputs = new Map<string, string>()
    for (const entry of site.entries) {
      const page = pageOf(entry)!
      // These get their addresses when their pages are made.
      if (isHidden(entry.source) || entry.paginate || (entry.generate && !page.isMarkdown)) continue
      try {
        page.key = outputFor(entry, entry.source) ?? page.key
        if (entry.permalink !== false) outputs.set(entry.source, page.key!)
      } catch (error) {
        failEntry(site, entry, error as PagewrightError)
        outputs.set(entry.source, (page.key = defaultOutput(entry.source)))
      }
    }
    placeFiles(files, outputs, site.faults, site.host.root)
  }
}

function markdown(site: Site): Plugin {
  return async function markdown() {
    await mapConcurrently(site.entries, CONCURRENCY, (entry) => {
      const page = pageOf(entry)!
      if (!page.isMarkdown || page.isTemplate) return undefined
      const faults = new FaultList()
      return andThen(
        faults.attempt(() => renderFile(site.markdown, entry, page.document)),
        (headings) => {
          if (faults.all[0]) failEntry(site, entry, faults.all[0])
          page.headings = headings
          // Plugins run before entries have their computed fields, and may want these.
          if (site.options.plugins) entry.headings ??= copyData(headings)
        },
      )
    })
  }
}

/** Only notes how to make each page. A build makes them all, and dev those that are asked for. */
function layouts(site: Site): Plugin {
  return function layouts() {
    for (const entry of site.entries) {
      const page = pageOf(entry)!
      if (entry.url) deferPage(site, entry, page.key!)
      else if (site.files[page.key!] === entry) delete site.files[page.key!]
    }
  }
}

function pages(site: Site, scripts: SiteScripts): Plugin {
  return async function pages() {
    scripts.collect()
    await scripts.run('pre')
    if (site.options.pages) {
      await prepareBodiesForCode(site)
      await runPagesOption(site)
    }
    for (const entry of site.entries) {
      const { key, fault } = pageOf(entry)!
      if (
        !entry.paginate ||
        key === undefined ||
        isHidden(entry.source) ||
        entry.permalink === false
      ) {
        continue
      }
      try {
        if (fault) throw fault
        paginate(site, entry)
      } catch (error) {
        withdraw(site, entry)
        site.faults.add(error)
        site.failedPatterns.push([
          String(entry.permalink ?? `${entry.name.replace(/(?:^|\/)index$/, '')}/:page`),
          error as PagewrightError,
        ])
      }
    }
    await scripts.run('main')
    // Addresses have moved since anything that was rendered above.
    if (site.options.pages || site.locals.global) await prepareBodiesForCode(site)
  }
}

/** Renders every page now, following links to routes. `isFinal` puts the results in `contents`. */
function renderAhead(site: Site, isFinal: boolean): Plugin {
  return async function renderAhead() {
    const made = new Map<File, Contents>()
    await crawl(site, ({ file }, contents) => made.set(file, contents))
    for (const [file, contents] of made) {
      defer(file, isFinal ? undefined : () => contents)
      if (isFinal) setContents(file, contents)
    }
  }
}
