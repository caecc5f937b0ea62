import fs from 'node:fs'
import { posix } from 'node:path'
import { encodePath } from '@pagewright/base/address'
import { toBytes } from '@pagewright/base/disk'
import { escapeRegExp } from '@pagewright/base/values'
import { originOf, textOf } from '@pagewright/core/parts'
import type { FinishedPage } from '../links/last-pass.ts'
import { isHidden } from '../model/catalog.ts'
import { isPublishedAsIs, pageOf } from '../model/page.ts'
import type { SiteState } from '../model/state.ts'
import type { Site } from '../render/site.ts'
import type { Finished } from './crawl.ts'

const IS_INDEX = /\/index\.[^/]+$/
const REFERS_TO_FILES = /\.(?:css|m?js|svg|json|gltf|webmanifest)$/i

/** The copied files in the folder of a draft's index. The nearest index decides. */
function filesOfDrafts({ catalog, outputs }: Pick<SiteState, 'catalog' | 'outputs'>): Set<string> {
  const foldersOf = (sources: Iterable<string>): Set<string> =>
    new Set([...sources].filter((source) => IS_INDEX.test(source)).map(posix.dirname))
  const drafted = foldersOf(catalog.drafts.keys())
  if (drafted.size === 0) return drafted
  const published = foldersOf(catalog.entries.map(({ source }) => source))
  const isDrafted = (folder: string): boolean =>
    folder !== '.' &&
    !published.has(folder) &&
    (drafted.has(folder) || isDrafted(posix.dirname(folder)))
  return new Set(
    Object.entries(outputs.files).flatMap(([path, file]) =>
      isPublishedAsIs(file) && isDrafted(posix.dirname(originOf(file)!.source!)) ? path : [],
    ),
  )
}

/** Those of them that nothing published names. Text is searched, since a script may name one too. */
export async function unusedFilesOfDrafts(site: Site, finished: Finished[]): Promise<Set<string>> {
  const unused = filesOfDrafts(site)
  if (unused.size === 0) return unused
  const { catalog, outputs, host, renderer } = site
  const folders = new Set(
    [...unused].flatMap((path) => [posix.dirname(path), encodePath(posix.dirname(path))]),
  )
  const mentions = new RegExp([...folders].map((folder) => `${escapeRegExp(folder)}/`).join('|'))

  function release(text: string, nameOf: (path: string) => string): void {
    for (const path of unused) {
      if (!text.includes(nameOf(path)) && !text.includes(encodePath(nameOf(path)))) continue
      unused.delete(path)
      if (REFERS_TO_FILES.test(path)) release(textOf(outputs.get(path)!), posix.basename)
    }
  }
  const search = (text: string): void => void (mentions.test(text) && release(text, String))

  for (const output of finished) {
    if (output.page) search(output.page.parts.join('') + urlsInStyles(output.page))
    else if (!isPublishedAsIs(output.file)) search(toBytes(output.contents).toString())
    else if (!unused.has(output.path) && REFERS_TO_FILES.test(output.path)) {
      search(textOf(output.file))
    }
  }
  for (const page of host.appPages()) search(fs.readFileSync(outputs.reserved.get(page)!, 'utf8'))
  // Front-end code may import these.
  for (const entry of catalog.entries) {
    const page = pageOf(entry)!
    search([...(page.namedFiles ?? [])].join())
    if (
      !page.isTemplate &&
      !page.fault &&
      !isHidden(entry.source) &&
      outputs.get(page.key ?? '') !== entry
    ) {
      search((await renderer.untransformedBody(entry)).html)
    }
  }
  return unused
}

function urlsInStyles({ gaps }: FinishedPage): string {
  return gaps.flatMap((gap) => (typeof gap === 'string' ? [] : gap.urls)).join()
}
