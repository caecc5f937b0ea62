import { applyEdits, type Edit } from '../html/edit.ts'
import { type Rewrite, rewriteReferences } from '../html/references.ts'
import { attributeOf, scanReferences } from '../html/scan.ts'
import type { Site } from '../model/site.ts'
import { replaceMarks, withoutMark } from './marks.ts'
import { bundleIfAsset, formatReference, parseReference, resolvePath } from './resolve.ts'

// Most bodies have no relative reference. This errs only towards looking closer.
const MAY_BE_RELATIVE =
  /=(?:(?<=(?:href|src|poster|data|action|content)\s*=)(?!\s*["']?(?:https?:|mailto:|[/#]))|(?<=srcset\s*=))/i

export function rewriteHtml(html: string, rewrite: Rewrite): string {
  const edits: Edit[] = []
  for (const tag of scanReferences(html)) {
    if (!attributeOf(tag, 'vite-ignore')) rewriteReferences(html, tag, rewrite, edits)
  }
  return applyEdits(html, edits)
}

/** Makes the relative references of a body count from the site's root, so that any page can show it. */
export function anchorBody(site: Site, html: string, from: string): string {
  if (!MAY_BE_RELATIVE.test(html) && !html.includes('url(')) return html
  return rewriteHtml(html, (url) => {
    const reference = parseReference(url)
    if (!reference?.path || reference.path.startsWith('/')) return url
    return formatReference({ ...reference, path: resolvePath(site, reference.path, from) })
  })
}

/**
 * Readies a body for a place that is not one of our pages: a feed, or front-end code. Every path
 * gets `prefix`, and `#x` gets `self` before it.
 */
export function exportBody(site: Site, html: string, prefix: string, self = ''): string {
  const rewritten = rewriteHtml(html, (url, role) => {
    const reference = parseReference(withoutMark(url))
    if (!reference) return url
    if (!reference.path) return role === 'link' ? self + url : url
    const path = resolvePath(site, reference.path, '')
    return (
      prefix +
      formatReference({
        ...reference,
        path: role === 'resource' ? bundleIfAsset(site, path) : path,
      }).slice(1)
    )
  })
  return replaceMarks(rewritten, { base: prefix, relative: prefix })
}
