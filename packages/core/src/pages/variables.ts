import { type Data, setOwn } from '../base/records.ts'
import { PagewrightError } from '../errors/error.ts'
import { BASE_MARK, RELATIVE_MARK, withoutMark } from '../links/marks.ts'
import {
  bundleIfAsset,
  formatReference,
  parseReference,
  type Reference,
  resolvePath,
  siteUrl,
} from '../links/resolve.ts'
import { decodePath, hasFileType, isHtmlPath, urlOf } from '../model/address.ts'
import { isComputed, type Page, pageOf, plainFields } from '../model/page.ts'
import { findOutput, findProvider, type Site } from '../model/site.ts'
import type { File } from '../pipeline/types.ts'
import { HTML_KEYS, type Template, type Variables } from '../templates/types.ts'

/** What the templates of a page see. Later sources win over earlier ones. */
export function createVariables(
  site: Site,
  file: File,
  layouts: Template[],
  render: (entry: unknown, layout?: string) => string,
): Variables {
  const page = pageOf(file)!
  const variables: Variables = {}
  const add = (values: Data | undefined): void => {
    for (const key in values) setOwn(variables, key, values[key])
  }
  add(site.metadata)
  variables.site = variables.metadata = site.metadata
  add(site.locals)
  for (const { document } of layouts.toReversed()) add(document.fields)
  plainFields(page.entry, variables)
  add(page.locals)

  variables.data = site.data
  variables.collections = site.collections
  variables.env = site.host.env
  variables.page = { url: file.url, source: page.entry.source, ...page.paging }
  // `url` is both a helper and a field. Printed, it is the field.
  const url = (target: unknown): string => checkedUrl(site, file, target)
  url.toString = () => file.url ?? ''
  variables.url = url
  variables.relative = (target: unknown): string =>
    marked(RELATIVE_MARK, target, locate(site, target, ''))
  variables.absolute = (target: unknown): string => absoluteUrl(site, page, target)
  variables.assets = `${RELATIVE_MARK}/assets`
  variables.render = render

  const given = (page.locals as Variables | undefined)?.[HTML_KEYS]
  const isExcerptHtml =
    page.locals && 'excerpt' in page.locals
      ? given?.includes('excerpt')
      : isComputed(page.entry, 'excerpt')
  const htmlKeys = given ? ['render', 'content', 'contents'] : ['render']
  if (isExcerptHtml) htmlKeys.push('excerpt')
  variables[HTML_KEYS] = htmlKeys
  return variables
}

function textOfTarget(target: unknown): string {
  const isEntry = typeof target === 'object' && target !== null && 'url' in target
  return String((isEntry ? target.url : target) ?? '')
}

/** Resolves a path or an entry, and spells the address of a page as the page does. */
function locate(site: Site, target: unknown, from: string): Reference | undefined {
  const reference = target == null ? undefined : parseReference(withoutMark(textOfTarget(target)))
  if (!reference || (!reference.path && reference.suffix)) return undefined
  let path = resolvePath(site, reference.path || '/', from)
  const output = findOutput(site, path)
  if (output) path = isHtmlPath(path) ? path : decodePath(urlOf(output))
  else if (hasFileType(path)) path = bundleIfAsset(site, path)
  else if (findProvider(site, path)?.makesPages) path = path.replace(/\/?$/, '/')
  return { ...reference, path }
}

function marked(mark: string, target: unknown, reference: Reference | undefined): string {
  return reference ? mark + formatReference(reference) : textOfTarget(target)
}

function checkedUrl(site: Site, file: File, target: unknown): string {
  const href = textOfTarget(target)
  if (!href) {
    const hint =
      'Give it a path or an entry that has a page, or test the value first with {% if %}.'
    throw new PagewrightError('broken_link', 'url() was given no address.', { hint })
  }
  const reference = locate(site, target, pageOf(file)!.from)
  if (reference && !site.bundled.has(reference.path)) {
    site.demands.push({ path: reference.path, href, from: file })
  }
  return marked(site.host.base === '/' ? '' : BASE_MARK, target, reference)
}

function absoluteUrl(site: Site, page: Page, target: unknown): string {
  const reference = locate(site, target, page.from)
  return reference
    ? requireSiteUrl(site, 'The filter "absolute"') + formatReference(reference).slice(1)
    : textOfTarget(target)
}

export function requireSiteUrl(site: Site, user: string): string {
  const url = siteUrl(site)
  if (url) return url
  throw new PagewrightError('invalid_option', `${user} needs metadata.url, which is not set.`, {
    hint: "Give the site's origin: pagewright({ metadata: { url: 'https://example.com' } }).",
  })
}
