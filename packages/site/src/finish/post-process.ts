import { compareText } from '@pagewright/base/values'
import type { Output } from '../model/outputs.ts'
import type { Site } from '../render/site.ts'
import { htmlOfBody } from './body-links.ts'
import { crawl, type Finished } from './crawl.ts'

/** Runs the derivers on the finished pages, and on the bodies of those that the app renders. */
export async function derive(site: Site, finished: Iterable<Finished>): Promise<Output[]> {
  const { derivers, leftToApp } = site.outputs
  if (derivers.length === 0) return []
  const pages = [...finished].flatMap(({ path, file, page }) =>
    page ? { path, file, html: page.parts.join('') } : [],
  )
  for (const [path, file] of leftToApp) {
    await site.report.faults.attempt(async () => {
      pages.push({ path, file, html: await htmlOfBody(site, file) })
    })
  }
  pages.sort((a, b) => compareText(a.path, b.path))
  return (await Promise.all(derivers.map((deriver) => deriver(pages)))).flat()
}

/** For dev, which derives nothing until it is asked. */
export async function deriveAlone(site: Site): Promise<Output[]> {
  if (site.outputs.derivers.length === 0) return []
  const finished: Finished[] = []
  await crawl(site, (output) => void finished.push(output))
  return derive(site, finished)
}
