import { isInside } from '../base/paths.ts'
import { distinctErrors } from '../errors/combine.ts'
import type { PagewrightError } from '../errors/error.ts'
import { findAnchors } from '../html/outline.ts'
import { findBrokenLinks, findUnmetDemands } from '../links/check.ts'
import { crawl, type Finished, finishOutput } from '../links/crawl.ts'
import { LastPass } from '../links/last-pass.ts'
import { isHtmlPath } from '../model/address.ts'
import { pageOf, produce } from '../model/page.ts'
import { findOutput, findProvider, type Site } from '../model/site.ts'
import { SourceFile } from '../source/source-file.ts'
import { checkOutputs } from './conflicts.ts'

export interface Publication {
  /** In order of path. */
  outputs: Finished[]
  brokenLinks: PagewrightError[]
}

/** Makes every file of the site, in memory, and checks it. Faults go to `site.faults`. */
export async function publish(
  site: Site,
  onProgress?: (done: number) => void,
): Promise<Publication> {
  const outputs = new Map<string, Finished>()
  if (site.fatal) return { outputs: [], brokenLinks: [] }
  try {
    await crawl(site, (finished) => {
      outputs.set(finished.path, finished)
      onProgress?.(outputs.size)
    })
  } catch (error) {
    site.faults.add(error)
    return { outputs: [], brokenLinks: [] }
  }
  if (!site.host.isDev) checkOutputs(site)

  const sorted = [...outputs.keys()].sort().map((path) => outputs.get(path)!)
  // Pages that a fault has kept from being made would show up again as broken links.
  if (site.failedPatterns.length > 0) return { outputs: sorted, brokenLinks: [] }
  const unmet = findUnmetDemands(site)
  for (const fault of unmet) site.faults.add(fault)
  for (const { path, isOptional } of site.demands) {
    if (!isOptional && !findOutput(site, path)) site.failed.add(path)
  }
  return {
    outputs: sorted,
    brokenLinks: checkLinks(site, sorted, (path) => anchorsOf(outputs.get(path))),
  }
}

function checkLinks(
  site: Site,
  outputs: Finished[],
  idsOf: (path: string) => string[] | undefined,
): PagewrightError[] {
  if (site.options.links?.check === 'off') return []
  const pages = outputs.flatMap(({ path, file, page }) =>
    page?.links.length ? { path, file, links: page.links } : [],
  )
  return distinctErrors(
    findBrokenLinks(site, pages, (path) => idsOf(path) ?? idsOfPublicFile(site, path)),
  )
}

/** The app's own pages make their ids as they run, so only those of the public folder are known. */
function idsOfPublicFile(site: Site, path: string): string[] | undefined {
  const file = site.reserved.get(path)
  if (!file || !isHtmlPath(path) || !site.host.publicDir || !isInside(file, site.host.publicDir)) {
    return undefined
  }
  return findAnchors(new SourceFile(file).bytes().toString())
}

/** Looked for only in the pages that some link needs them of. */
function anchorsOf(finished: Finished | undefined): string[] | undefined {
  return finished?.page && findAnchors(finished.page.parts.join(''))
}

/** Makes the one output at a path of `site.files`, or throws the fault that prevents it. */
export async function publishOne(
  site: Site,
  path: string,
  file = site.files[path]!,
): Promise<Finished> {
  const fault = site.fatal ?? pageOf(file)?.fault
  if (fault && (pageOf(file) || isHtmlPath(path))) throw fault
  return finishOutput(site, new LastPass(site), { path, file }, await produce(file))
}

/** The broken links of one page. A link that a route could answer counts as sound, unasked. */
export async function checkOnePage(site: Site, finished: Finished): Promise<PagewrightError[]> {
  if (!finished.page || site.failedPatterns.length > 0) return []
  const links = finished.page.links.filter(
    ({ path }) => !path || findOutput(site, path) || !findProvider(site, path),
  )
  const targets = new Map<string, Finished | undefined>([[finished.path, finished]])
  for (const { output, anchor } of links) {
    if (!anchor || !output || targets.has(output) || !Object.hasOwn(site.files, output)) continue
    targets.set(output, await publishOne(site, output).catch(() => undefined))
  }
  return checkLinks(site, [{ ...finished, page: { ...finished.page, links } }], (path) =>
    anchorsOf(targets.get(path)),
  )
}
