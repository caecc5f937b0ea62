import fs from 'node:fs'
import { LIMITS } from '../base/limits.ts'
import { andThen, CONCURRENCY, mapConcurrently, type MaybePromise } from '../base/maybe-promise.ts'
import { isHtmlPath } from '../model/address.ts'
import { isPublishedAsIs, pageOf, produce } from '../model/page.ts'
import { addOutput, findOutput, findProvider, type Output, type Site } from '../model/site.ts'
import { type Contents, toBytes } from '../pipeline/files.ts'
import { type FinishedPage, LastPass, type Link } from './last-pass.ts'
import { holdsMarks, prefixesFor, replaceMarks } from './marks.ts'
import { endlessCrawl, type Want, withReferrer } from './referrers.ts'
import { parseReference } from './resolve.ts'
import { rewriteHtml } from './rewrite.ts'

/** An output file, ready but for Vite's tags. */
export type Finished = Output & ({ page: FinishedPage } | { page?: undefined; contents: Contents })

export function finishOutput(
  site: Site,
  pass: LastPass,
  { path, file }: Output,
  contents: Contents,
): Finished {
  if (isPublishedAsIs(file)) return { path, file, contents }
  if (isHtmlPath(path)) {
    const html = typeof contents === 'string' ? contents : toBytes(contents).toString()
    return { path, file, page: pass.finish(html, path, pageOf(file)?.from ?? path) }
  }
  const hasMarks =
    typeof contents === 'string' || (Buffer.isBuffer(contents) && holdsMarks(contents))
  return {
    path,
    file,
    contents: hasMarks
      ? replaceMarks(String(contents), prefixesFor(path, site.host.base))
      : contents,
  }
}

/**
 * Makes every output of the site, and then whatever those link to that a provider can make, until
 * no link is new. Faults go to `site.faults`.
 */
export async function crawl(
  site: Site,
  visit: (finished: Finished, contents: Contents) => void,
): Promise<void> {
  const pass = new LastPass(site)
  const asked = new Set<string>()
  let wanted: Want[] = []
  let demandsSeen = 0
  let made = 0

  function want(links: Pick<Link, 'path' | 'output'>[], from?: Output, parent?: Want): void {
    for (const { path, output } of links) if (path && !output) wanted.push({ path, from, parent })
  }

  async function finishAll(outputs: (Output & { want?: Want })[]): Promise<void> {
    const finish = (output: Output): MaybePromise<Finished> =>
      andThen(produce(output.file), (contents) => {
        const finished = finishOutput(site, pass, output, contents)
        visit(finished, contents)
        return finished
      })
    const results = await mapConcurrently(outputs, CONCURRENCY, (output) =>
      site.faults.attempt(() => finish(output)),
    )
    if (site.providers.length === 0) return
    // Afterwards and in order, so that timing never decides which page asked first.
    for (const [index, result] of results.entries()) {
      want(result?.page?.links ?? [], outputs[index], outputs[index]!.want)
    }
  }

  async function provide(request: Want): Promise<Output | undefined> {
    const provider = findProvider(site, request.path)!
    if (
      request.path.length > LIMITS.addressLength ||
      (provider.makesPages && ++made > LIMITS.routePages)
    ) {
      throw endlessCrawl(site, request)
    }
    try {
      return await provider.match(request.path)!()
    } catch (error) {
      site.faults.add(withReferrer(site, error, request))
      site.failed.add(request.path)
      return undefined
    }
  }

  await finishAll(Object.keys(site.files).map((path) => ({ path, file: site.files[path]! })))
  if (site.providers.length > 0) want(linksOfApp(site))
  while (site.providers.length > 0) {
    for (const { path, from } of site.demands.slice(demandsSeen)) {
      wanted.push({ path, from: from && { path: '', file: from } })
    }
    demandsSeen = site.demands.length
    const wave = wanted.filter(({ path }) => {
      const key = path.replace(/\/(?:index\.html)?$/, '')
      return (
        !asked.has(key) &&
        asked.add(key) &&
        !findOutput(site, path) &&
        !site.failed.has(path) &&
        findProvider(site, path)
      )
    })
    wanted = []
    if (wave.length === 0) return

    const outputs: (Output & { want: Want })[] = []
    for (const [index, output] of (await mapConcurrently(wave, CONCURRENCY, provide)).entries()) {
      if (!output) continue
      site.faults.attempt(() => {
        addOutput(site, output.path, output.file)
        outputs.push({ ...output, want: wave[index]! })
      })
    }
    await finishAll(outputs)
  }
}

/** The app's HTML may link to routes too. */
function linksOfApp(site: Site): { path: string }[] {
  const links: { path: string }[] = []
  for (const page of site.host.appPages()) {
    rewriteHtml(fs.readFileSync(site.reserved.get(page)!, 'utf8'), (url, role) => {
      const path = parseReference(url)?.path
      const { base } = site.host
      if (role === 'link' && path?.startsWith('/')) {
        links.push({ path: path.startsWith(base) ? path.slice(base.length - 1) : path })
      }
      return url
    })
  }
  return links
}
