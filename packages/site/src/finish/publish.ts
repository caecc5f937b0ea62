import { decodePath, isHtmlPath } from '@pagewright/base/address'
import { distinctErrors, PagewrightError } from '@pagewright/base/errors'
import { findAnchors } from '@pagewright/base/html'
import { isInside } from '@pagewright/base/paths'
import { CONCURRENCY, mapConcurrently } from '@pagewright/base/tasks'
import { SourceFile } from '@pagewright/core/parts'
import type { Link } from '../links/addresses.ts'
import { LastPass } from '../links/last-pass.ts'
import { isHidden } from '../model/catalog.ts'
import type { Output } from '../model/outputs.ts'
import type { Page } from '../model/page.ts'
import type { SiteState } from '../model/state.ts'
import type { Site } from '../render/site.ts'
import { htmlOfBody, linksOfBody } from './body-links.ts'
import {
  type Checking,
  findBrokenLinks,
  findMissingAddresses,
  type PageLinks,
} from './broken-links.ts'
import { checkOutputs } from './check-outputs.ts'
import { crawl, type Finished, finishOutput } from './crawl.ts'
import { unusedFilesOfDrafts } from './draft-files.ts'
import { postProcess } from './post-process.ts'

export interface Publication {
  /** In order of path. */
  outputs: Finished[]
  brokenLinks: PagewrightError[]
}

/** Makes every file of the site, in memory, and checks it. Faults go to the report. */
export async function publish(
  site: Site,
  onProgress?: (done: number) => void,
): Promise<Publication> {
  const outputs = new Map<string, Finished>()
  if (site.report.fatal) return { outputs: [], brokenLinks: [] }
  try {
    await crawl(site, (finished) => void outputs.set(finished.path, finished), onProgress)
    const isWanted = !site.host.isDev && site.report.faults.all.length === 0
    for (const { path, file } of isWanted ? await postProcess(site, outputs.values()) : []) {
      site.outputs.add(path, file)
      outputs.set(path, { path, file, contents: await file.make() })
    }
  } catch (error) {
    site.report.faults.add(error)
    return { outputs: [], brokenLinks: [] }
  }
  if (!site.host.isDev) checkOutputs(site)

  for (const path of await unusedFilesOfDrafts(site, [...outputs.values()])) outputs.delete(path)
  warnIfAllHidden(site, [...outputs.values()])

  const sorted = [...outputs.keys()].sort().map((path) => outputs.get(path)!)
  if (site.report.lacksPages) return { outputs: sorted, brokenLinks: [] }
  const unmet = findMissingAddresses(site)
  for (const fault of unmet) site.report.faults.add(fault)
  for (const { path, isOptional } of site.outputs.required) {
    if (!isOptional && !site.outputs.find(path)) site.report.failed.add(path)
  }
  const pages = sorted.flatMap(({ path, file, page }) =>
    page?.links.length ? { path, file, links: page.links } : [],
  )
  const ids = new Map<string, string[]>()
  for (const [path, file] of site.outputs.leftToApp) {
    await site.report.faults.attempt(async () => {
      pages.push(await linksOfBody(site, file, path))
      ids.set(path, findAnchors(await htmlOfBody(site, file)))
    })
  }
  return {
    outputs: sorted,
    brokenLinks: checkLinks(site, pages, (path) => ids.get(path) ?? anchorsOf(outputs.get(path))),
  }
}

function warnIfAllHidden(
  { catalog, scope, host, outputs, report }: SiteState,
  made: Finished[],
): void {
  const [first] = catalog.entries
  if (
    !first ||
    made.some(({ file }) => file.kind === 'page') ||
    outputs.leftToApp.size > 0 ||
    !catalog.entries.every(({ source }) => isHidden(source))
  ) {
    return
  }
  // The app may be importing them.
  if (
    host.appPages().length > 0 &&
    Object.values(scope.collections).some((list) => list.length > 0)
  ) {
    return
  }
  const message =
    'No page was made: every source is in a file or folder whose name starts with "_".'
  const hint =
    "Rename it, or spell it out in a collection that has a permalink: { pattern: '_posts/*.md', permalink: '/:stem/' }."
  report.warnings.push(
    new PagewrightError('unknown_source', message, { file: first.origin.file, hint }),
  )
}

function checkLinks(
  site: Checking,
  pages: PageLinks[],
  idsOf: (path: string) => string[] | undefined,
): PagewrightError[] {
  if (site.options.links?.check === 'off') return []
  return distinctErrors(
    findBrokenLinks(site, pages, (path) => idsOf(path) ?? idsOfPublicFile(site, path)),
  )
}

/** The app's own pages make their ids as they run, so only the public folder's ids are known. */
function idsOfPublicFile(site: Checking, path: string): string[] | undefined {
  const file = site.outputs.reserved.get(path)
  if (!file || !isHtmlPath(path) || !site.host.publicDir || !isInside(file, site.host.publicDir)) {
    return undefined
  }
  return findAnchors(new SourceFile(file).bytes().toString())
}

/** A page is scanned for ids only if a link to it has a fragment. */
function anchorsOf(finished: Finished | undefined): string[] | undefined {
  return finished?.page && findAnchors(finished.page.parts.join(''))
}

/** Makes one output, or throws the fault that prevents it. */
export async function publishOne(site: Site, output: Output): Promise<Finished> {
  const { path, file } = output
  const { fatal } = site.report
  const fault =
    file.kind === 'page' ? (fatal ?? site.report.faultOf(file)) : isHtmlPath(path) && fatal
  if (fault) throw fault
  site.resolver.forgetMisses()
  return finishOutput(site, new LastPass(site), output, await site.renderer.contentsOf(output))
}

/** The broken links of one page. */
export async function checkOnePage(
  site: Site,
  { path, file, page }: Finished,
): Promise<PagewrightError[]> {
  return page
    ? checkSome(
        site,
        [{ path, file, links: page.links }],
        new Map([[path, findAnchors(page.parts.join(''))]]),
      )
    : []
}

/** The broken links of bodies that front-end code has been given. */
export async function checkBodies(site: Site, pages: Page[]): Promise<PagewrightError[]> {
  const bodies = await mapConcurrently(pages, CONCURRENCY, (page) =>
    linksOfBody(site, page, page.fields.url && site.outputs.find(decodePath(page.fields.url))),
  )
  return checkSome(site, bodies, new Map())
}

/** In dev, a link that a route could answer counts as sound, unasked. */
async function checkSome(
  site: Site,
  pages: PageLinks[],
  ids: Map<string, string[] | undefined>,
): Promise<PagewrightError[]> {
  const { outputs, report, host } = site
  if (report.lacksPages) return []
  const isKnown = ({ path }: Link): boolean =>
    !host.isDev || !path || Boolean(outputs.find(path)) || !outputs.routeFor(path)
  const known = pages.map((page) => ({ ...page, links: page.links.filter(isKnown) }))
  for (const { path, links } of known) {
    for (const link of links) {
      const output = link.path ? link.output : path
      if (!link.anchor || !output || ids.has(output)) continue
      const [appPage, file] = [outputs.leftToApp.get(output), outputs.get(output)]
      const finding = appPage
        ? htmlOfBody(site, appPage).then(findAnchors)
        : file && publishOne(site, { path: output, file }).then(anchorsOf)
      ids.set(output, await finding?.catch(() => undefined))
    }
  }
  return checkLinks(site, known, (path) => ids.get(path))
}
