import { settle } from '@pagewright/base/tasks'
import type { File } from '@pagewright/core/parts'
import { Addresses, type Link } from '../links/addresses.ts'
import { withoutPlaceholder } from '../links/placeholders.ts'
import { parseReference } from '../links/reference.ts'
import { rewriteHtml } from '../links/rewrite.ts'
import { isHidden } from '../model/catalog.ts'
import { pageOf } from '../model/page.ts'
import type { Site } from '../render/site.ts'
import type { PageLinks } from './broken-links.ts'

/** A body as front-end code gets it, before its addresses are final. */
export async function htmlOfBody(
  { renderer, transforms }: Pick<Site, 'renderer' | 'transforms'>,
  file: File,
): Promise<string> {
  return transforms.of('export', await transforms.ofPage((await renderer.body(file)).html, file))
}

/** The links of a body that no page of ours shows. `path` is its address, if it has one. */
export async function linksOfBody(site: Site, file: File, path = ''): Promise<PageLinks> {
  const html = await htmlOfBody(site, file)
  const links: Link[] = []
  const rewrite = new Addresses(site).rewriterFor(path, pageOf(file)!.from, links)
  await settle(() => {
    links.length = 0
    return rewriteHtml(html, rewrite, site.host.html.additionalAssetSources)
  })
  // Without an address, `#x` may be anywhere in the page that the app puts it in.
  return { path, file, links: path ? links : links.filter((link) => link.path) }
}

/** What the bodies without pages refer to. A provider must make that, in case the app imports them. */
export async function pathsInBodies(site: Site): Promise<{ path: string }[]> {
  const { catalog, outputs, scope, resolver } = site
  const listed = new Set(Object.values(scope.collections).flat())
  const unpaged = catalog.entries.filter((entry) => {
    const { isMarkdown, fault } = pageOf(entry)!
    return !entry.url && !fault && isMarkdown && (listed.has(entry) || !isHidden(entry.source))
  })
  const paths: { path: string }[] = []
  for (const entry of [...outputs.leftToApp.values(), ...unpaged]) {
    // If it is at fault, whatever imports it will say so.
    rewriteHtml(await htmlOfBody(site, entry).catch(() => ''), (url) => {
      const path = parseReference(withoutPlaceholder(url))?.path
      if (path) paths.push({ path: resolver.resolve(path, pageOf(entry)!.from) })
      return url
    })
  }
  return paths
}
