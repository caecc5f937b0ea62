import { urlOf } from '@pagewright/base/address'
import { escapeHtml } from '@pagewright/base/html'
import { createFile, type File, type Origin } from '@pagewright/core/parts'

const REDIRECT = Symbol('redirect')

/** A static host cannot answer 301, so a redirect is a page. The last pass adds `base`. */
export function createRedirect(
  path: string,
  target: string,
  origin: Origin,
  siteUrl?: string,
): File {
  const href = escapeHtml(target)
  const root = target.startsWith('/') && !target.startsWith('//') && siteUrl
  // A refresh drops it.
  const keepsFragment = target.includes('#')
    ? ''
    : '<script>if (location.hash) location.replace(document.links[0].href + location.hash)</script>'
  const html = `<!doctype html>
<html>
<head>
<meta charset="utf-8">
<title>Moved</title>
<meta http-equiv="refresh" content="0; url=${href}">
<meta name="robots" content="noindex">
<link rel="canonical" href="${root ? escapeHtml(root) + href.slice(1) : href}">
</head>
<body><a href="${href}">This page has moved.</a>${keepsFragment}</body>
</html>
`
  return createFile({ url: urlOf(path), [REDIRECT]: true }, html, origin)
}

export function isRedirect(file: File): boolean {
  return REDIRECT in file
}
