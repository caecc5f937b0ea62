import { applyEdits, attributeOf, type Edit, scanReferences } from '@pagewright/base/html'
import { type Rewrite, rewriteReferences } from './find-references.ts'
import { replaceMarks, withoutMark } from './marks.ts'
import { formatReference, parseReference } from './reference.ts'
import type { Resolver } from './resolver.ts'

const RELATIVE_VALUE =
  /(?<=(?:href|src|poster|data|action|content)\s*)=(?!\s*["']?(?:https?:|mailto:|[/#]))|(?<=srcset\s*)=/iy

/** Most bodies have no relative reference. This errs only towards looking closer. */
function mayHoldRelative(html: string): boolean {
  for (let at = html.indexOf('='); at >= 0; at = html.indexOf('=', at + 1)) {
    RELATIVE_VALUE.lastIndex = at
    if (RELATIVE_VALUE.test(html)) return true
  }
  return html.includes('url(')
}

export function rewriteHtml(html: string, rewrite: Rewrite): string {
  const edits: Edit[] = []
  for (const tag of scanReferences(html)) {
    if (!attributeOf(tag, 'vite-ignore')) rewriteReferences(html, tag, rewrite, edits)
  }
  return applyEdits(html, edits)
}

/** Makes the relative references of a body count from the site's root, so that any page can show it. */
export function anchorBody(resolver: Resolver, html: string, from: string): string {
  if (!mayHoldRelative(html)) return html
  return rewriteHtml(html, (url) => {
    const reference = parseReference(url)
    if (!reference?.path || reference.path.startsWith('/')) return url
    return formatReference({ ...reference, path: resolver.resolve(reference.path, from) })
  })
}

/**
 * Readies a body for a place that is not one of our pages: a feed, or front-end code. Every path
 * gets `prefix`, and `#x` gets `self` before it.
 */
export function exportBody(resolver: Resolver, html: string, prefix: string, self = ''): string {
  const rewritten = rewriteHtml(html, (url, role) => {
    const reference = parseReference(withoutMark(url))
    if (!reference) return url
    if (!reference.path) return role === 'link' ? self + url : url
    const path = resolver.resolve(reference.path, '')
    return (
      prefix +
      formatReference({
        ...reference,
        path: role === 'resource' ? resolver.bundleIfAsset(path) : path,
      }).slice(1)
    )
  })
  return replaceMarks(rewritten, { base: prefix, relative: prefix })
}
