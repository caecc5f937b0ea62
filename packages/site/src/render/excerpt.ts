import { findExcerpt } from '@pagewright/base/html'
import { rewriteHtml } from '../links/rewrite.ts'

/** An excerpt is shown away from the headings and footnotes that it may link to. */
export function excerptOf(html: string, url: string | undefined): string {
  const excerpt = findExcerpt(html)
  if (!url || !excerpt.includes('href="#')) return excerpt
  return rewriteHtml(excerpt, (href, role) =>
    role === 'link' && href.startsWith('#') ? url + href : href,
  )
}
