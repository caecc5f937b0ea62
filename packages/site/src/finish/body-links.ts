import { settle } from '@pagewright/base/tasks'
import { Addresses, type Link } from '../links/addresses.ts'
import { withoutPlaceholder } from '../links/placeholders.ts'
import { parseReference } from '../links/reference.ts'
import { rewriteHtml } from '../links/rewrite.ts'
import { isHidden } from '../model/catalog.ts'
import type { Page } from '../model/page.ts'
import type { Site } from '../render/site.ts'
import type { PageLinks } from './broken-links.ts'

/** A body as front-end code gets it, before its addresses are final. */
export async function htmlOfBody(
  { renderer, transforms }: Pick<Site, 'renderer' | 'transforms'>,
  page: Page,
): Promise<string> {
  return transforms.of(
    'export',
    await transforms.ofPage((await renderer.bodies.of(page)).html, page),
  )
}

/** The links of a body that no page of ours shows. `path` is its address, if it has one. */
export async function linksOfBody(site: Site, page: Page, path = ''): Promise<PageLinks> {
  const html = await htmlOfBody(site, page)
  const links: Link[] = []
  const rewrite = new Addresses(site).rewriterFor(path, page.entry.from, links)
  await settle(() => {
    links.length = 0
    return rewriteHtml(html, rewrite, site.host.html.additionalAssetSources)
  })
  // Without an address, `#x` may be anywhere in the page that the app puts it in.
  return { path, file: page, links: path ? links : links.filter((link) => link.path) }
}

/** What the bodies without pages refer to. Routes must make those files, in case the app imports a body. */
export async function pathsInBodies(site: Site): Promise<{ path: string }[]> {
  const { catalog, outputs, scope, resolver } = site
  const listed = new Set(Object.values(scope.collections).flat())
  const unpaged = catalog.entries.flatMap(({ fields, fault, isMarkdown, source, page }) =>
    !fields.url && !fault && isMarkdown && (listed.has(fields) || !isHidden(source)) ? page : [],
  )
  const paths: { path: string }[] = []
  for (const page of [...outputs.leftToApp.values(), ...unpaged]) {
    // A body that is at fault is reported by whatever imports it.
    rewriteHtml(await htmlOfBody(site, page).catch(() => ''), (url) => {
      const path = parseReference(withoutPlaceholder(url))?.path
      if (path) paths.push({ path: resolver.resolve(path, page.entry.from) })
      return url
    })
  }
  return paths
}
