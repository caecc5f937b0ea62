import { urlOf } from '@pagewright/base/address'
import { PagewrightError } from '@pagewright/base/errors'
import { LIMITS } from '@pagewright/base/values'
import { describeSource } from '@pagewright/core/parts'
import type { Fields } from '../model/fields.ts'
import type { Route } from '../model/outputs.ts'

/** An address that the crawl must ask a route for, and the request whose page linked to it. */
export interface CrawlRequest {
  path: string
  from?: { path: string; file: { fields: Fields } }
  parent?: CrawlRequest
}

function describeReferrer(root: string, { from }: CrawlRequest): string | undefined {
  if (!from) return undefined
  const source = describeSource(from.file.fields, root)
  const url = from.path ? urlOf(from.path) : from.file.fields.url
  return url ? `${url} (${source})` : source
}

export function withReferrer(root: string, error: unknown, request: CrawlRequest): unknown {
  const referrer = describeReferrer(root, request)
  if (!(error instanceof PagewrightError) || !referrer) return error
  return error.withReason(`${error.reason}\nLinked from ${referrer}.`)
}

export function endlessCrawl(root: string, request: CrawlRequest, route: Route): PagewrightError {
  const chain: CrawlRequest[] = []
  for (let step: CrawlRequest | undefined = request; step; step = step.parent) chain.push(step)
  chain.reverse()
  const paths = chain.map(({ path }) => (path.length > 80 ? `${path.slice(0, 77)}...` : path))
  const shown =
    paths.length > 8
      ? [...paths.slice(0, 4), `(${paths.length - 7} more)`, ...paths.slice(-3)]
      : paths
  const limit =
    request.path.length > LIMITS.addressLength
      ? `an address of ${LIMITS.addressLength} characters`
      : `${LIMITS.routePages.toLocaleString('en')} route pages`
  const links = [describeReferrer(root, chain[0]!), ...shown].filter(Boolean).join(' > ')
  const message = `The crawl has no end: ${route.name} went past ${limit}.\nThe chain of links: ${links}`
  return new PagewrightError('limit_exceeded', message, {
    hint: 'Link to a next page only when there is one, or answer res.notFound().',
  })
}
