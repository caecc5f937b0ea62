import { decodePath } from '@pagewright/base/address'
import {
  addAttributes,
  applyEdits,
  attributeOf,
  type Edit,
  escapeHtml,
  scanReferences,
} from '@pagewright/base/html'
import { type Rewrite, rewriteReferences } from '../../links/find-references.ts'
import { parseReference } from '../../links/reference.ts'
import type { LoadedComponent } from '../../model/component-loader.ts'
import type { Site } from '../../render/site.ts'

/**
 * Takes `base` off the addresses that have it, so that the last pass adds it once to them all.
 * An island notes what it wrote, to find its own markup when it hydrates.
 */
export function rootReferences(
  { host, outputs, resolver }: Pick<Site, 'host' | 'outputs' | 'resolver'>,
  html: string,
  loaded: LoadedComponent,
  isIsland: boolean,
): string {
  // With a relative base, Vite gives an imported file as `./name` here, and in full in the browser.
  const isImported = (url: string): boolean =>
    host.base === './' &&
    url.startsWith('./') &&
    Boolean(loaded.assetAt(url) ?? outputs.reserved.has(decodePath(url.slice(2))))
  const root: Rewrite = (url) => {
    const asset = loaded.assetAt(url)
    if (asset) resolver.bundled.add(decodePath(asset.replace(/[?#].*/, '')))
    const hasBase =
      host.base.startsWith('/') && url.startsWith(host.base) && !outputs.find(decodePath(url))
    return asset ?? (hasBase || isImported(url) ? url.slice(host.base.length - 1) : url)
  }
  const edits: Edit[] = []
  for (const tag of scanReferences(html)) {
    if (attributeOf(tag, 'vite-ignore')) continue
    const written: Record<string, string | null> = {}
    for (const attribute of tag.attributes) {
      const inspect: Rewrite = (url, role) => {
        const path = parseReference(url)?.path
        const isFinal =
          !path ||
          (host.base === '/' && path.startsWith('/') && outputs.find(path) && /^[!-~]+$/.test(url))
        if (!isFinal) written[attribute.name] = isImported(attribute.value) ? null : attribute.value
        return path ? root(url, role, tag) : url
      }
      rewriteReferences(
        html,
        { ...tag, attributes: [attribute], endTag: undefined },
        inspect,
        edits,
      )
    }
    if (isIsland && Object.keys(written).length > 0) {
      edits.push(
        addAttributes(tag, ` data-pagewright-was="${escapeHtml(JSON.stringify(written))}"`),
      )
    }
  }
  return applyEdits(html, edits)
}
