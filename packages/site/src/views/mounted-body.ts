// What `mount` needs to know of a body, besides its HTML.
import { attributeOf, scanReferences } from '@pagewright/base/html'
import { parseReference } from '../links/reference.ts'
import { exportBody } from '../links/rewrite.ts'
import type { ComponentNeed } from '../model/component-loader.ts'
import type { Locale } from '../model/locales.ts'
import { portalOf } from '../model/rendered-trees.ts'
import type { Site } from '../render/site.ts'

/** A body with its islands still in it. */
export interface LiveBody {
  html: string
  /** The tags that its components have given the head. */
  head: string
  needs: ComponentNeed[]
}

/** Nothing for a body without components. */
export async function liveBodyOf(
  site: Site,
  marked: string,
  prefix: string,
  locale: Locale | undefined,
): Promise<LiveBody | undefined> {
  const { html, trees } = site.trees.gather(marked)
  if (trees.length === 0) return undefined
  const portals = trees.flatMap((tree) =>
    Object.entries(tree.portals).map(([target, inner]) => portalOf(tree, target, inner)),
  )
  const head = [...new Set(trees.map((tree) => tree.head))].join('')
  return {
    html: await exportBody(site, html + portals.join(''), prefix, { kind: 'live', locale }),
    head: await exportBody(site, head, prefix, { kind: 'live', locale }),
    needs: trees.map(({ need }) => need),
  }
}

/** The links of an exported body that lead to entries which the app renders, each with the path for its router. */
export function appLinksIn(
  { outputs }: Pick<Site, 'outputs'>,
  html: string,
  prefix: string,
): [href: string, path: string][] {
  if (outputs.leftToApp.size === 0) return []
  const links = new Map<string, string>()
  for (const tag of scanReferences(html)) {
    const href =
      tag.name === 'a' || tag.name === 'area' ? attributeOf(tag, 'href')?.value : undefined
    const reference = href?.startsWith(prefix) && parseReference(href.slice(prefix.length - 1))
    if (!href || !reference) continue
    const url = outputs.leftToApp.get(outputs.find(reference.path) ?? '')?.fields.url
    if (url) links.set(href, url + reference.suffix)
  }
  return [...links]
}
