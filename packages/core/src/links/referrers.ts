import { LIMITS } from '../base/limits.ts'
import { PagewrightError } from '../errors/error.ts'
import { urlOf } from '../model/address.ts'
import { describeSource, findProvider, type Output, type Site } from '../model/site.ts'

/** A wanted address, and the one whose page linked to it. */
export interface Want {
  path: string
  from?: Output
  parent?: Want
}

function describeReferrer(site: Site, { from }: Want): string | undefined {
  if (!from) return undefined
  const source = describeSource(from.file, site.host.root)
  const url: unknown = from.path ? urlOf(from.path) : from.file.url
  return url ? `${url} (${source})` : source
}

export function withReferrer(site: Site, error: unknown, request: Want): unknown {
  const referrer = describeReferrer(site, request)
  if (!(error instanceof PagewrightError) || !referrer) return error
  return error.withReason(`${error.reason}\nLinked from ${referrer}.`)
}

export function endlessCrawl(site: Site, request: Want): PagewrightError {
  const chain: Want[] = []
  for (let step: Want | undefined = request; step; step = step.parent) chain.push(step)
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
  const links = [describeReferrer(site, chain[0]!), ...shown].filter(Boolean).join(' > ')
  const message = `The crawl has no end: ${findProvider(site, request.path)!.name} went past ${limit}.\nThe chain of links: ${links}`
  return new PagewrightError('limit_exceeded', message, {
    hint: 'Link to a next page only when there is one, or answer res.notFound().',
  })
}
