import { isHtmlPath } from '@pagewright/base/address'
import { distinctErrors, type PagewrightError } from '@pagewright/base/errors'
import { findAnchors } from '@pagewright/base/html'
import { isInside } from '@pagewright/base/paths'
import { SourceFile } from '@pagewright/core/parts'
import { LastPass } from '../links/last-pass.ts'
import { pageOf, produce } from '../model/page.ts'
import { type Checking, findBrokenLinks, findUnmetDemands } from './broken-links.ts'
import { checkOutputs } from './check-outputs.ts'
import { crawl, type Finished, finishOutput } from './crawl.ts'

export interface Publication {
  /** In order of path. */
  outputs: Finished[]
  brokenLinks: PagewrightError[]
}

/** Makes every file of the site, in memory, and checks it. Faults go to the report. */
export async function publish(
  site: Checking,
  onProgress?: (done: number) => void,
): Promise<Publication> {
  const outputs = new Map<string, Finished>()
  if (site.report.fatal) return { outputs: [], brokenLinks: [] }
  try {
    await crawl(site, (finished) => {
      outputs.set(finished.path, finished)
      onProgress?.(outputs.size)
    })
  } catch (error) {
    site.report.faults.add(error)
    return { outputs: [], brokenLinks: [] }
  }
  if (!site.host.isDev) checkOutputs(site)

  const sorted = [...outputs.keys()].sort().map((path) => outputs.get(path)!)
  if (site.report.lacksPages) return { outputs: sorted, brokenLinks: [] }
  const unmet = findUnmetDemands(site)
  for (const fault of unmet) site.report.faults.add(fault)
  for (const { path, isOptional } of site.outputs.demands) {
    if (!isOptional && !site.outputs.find(path)) site.report.failed.add(path)
  }
  return {
    outputs: sorted,
    brokenLinks: checkLinks(site, sorted, (path) => anchorsOf(outputs.get(path))),
  }
}

function checkLinks(
  site: Checking,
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
function idsOfPublicFile(site: Checking, path: string): string[] | undefined {
  const file = site.outputs.reserved.get(path)
  if (!file || !isHtmlPath(path) || !site.host.publicDir || !isInside(file, site.host.publicDir)) {
    return undefined
  }
  return findAnchors(new SourceFile(file).bytes().toString())
}

/** Looked for only in the pages that some link needs them of. */
function anchorsOf(finished: Finished | undefined): string[] | undefined {
  return finished?.page && findAnchors(finished.page.parts.join(''))
}

/** Makes the one output at a path of the outputs, or throws the fault that prevents it. */
export async function publishOne(
  site: Checking,
  path: string,
  file = site.outputs.files[path]!,
): Promise<Finished> {
  const fault = site.report.fatal ?? pageOf(file)?.fault
  if (fault && (pageOf(file) || isHtmlPath(path))) throw fault
  site.resolver.forgetMisses()
  return finishOutput(site, new LastPass(site), { path, file }, await produce(file))
}

/** The broken links of one page. A link that a route could answer counts as sound, unasked. */
export async function checkOnePage(site: Checking, finished: Finished): Promise<PagewrightError[]> {
  if (!finished.page || site.report.lacksPages) return []
  const links = finished.page.links.filter(
    ({ path }) => !path || site.outputs.find(path) || !site.outputs.providerFor(path),
  )
  const targets = new Map<string, Finished | undefined>([[finished.path, finished]])
  for (const { output, anchor } of links) {
    if (!anchor || !output || targets.has(output) || !site.outputs.get(output)) continue
    targets.set(output, await publishOne(site, output).catch(() => undefined))
  }
  return checkLinks(site, [{ ...finished, page: { ...finished.page, links } }], (path) =>
    anchorsOf(targets.get(path)),
  )
}
