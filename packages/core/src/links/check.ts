import { append, toList } from '../base/records.ts'
import { type ErrorDetails, PagewrightError } from '../errors/error.ts'
import { suggest } from '../errors/suggest.ts'
import { decodePath, urlOf } from '../model/address.ts'
import { pageOf } from '../model/page.ts'
import { describeSource, findOutput, type Site } from '../model/site.ts'
import { originOf } from '../pipeline/files.ts'
import { createMatcher, type Patterns } from '../pipeline/match.ts'
import type { File } from '../pipeline/types.ts'
import type { Document } from '../source/document.ts'
import type { Link } from './last-pass.ts'
import { ReferenceFinder, targetOf } from './reference-finder.ts'

export interface PageLinks {
  path: string
  file: File
  links: Link[]
}

interface Miss {
  link: Link
  file: File | undefined
  reason: string
  hint: string
}

/** Browsers give these a meaning of their own, or an app's router does. */
const NOT_AN_ID = /^(?:top$|[/!]|:~:)/i

/** `idsOf` gives nothing for an output whose anchors cannot be known, such as the app's. */
export function findBrokenLinks(
  site: Site,
  pages: PageLinks[],
  idsOf: (output: string) => string[] | undefined,
): PagewrightError[] {
  const isIgnored = createIgnoreTest(site.options.links?.ignore)
  const known = new Map<string, Set<string> | undefined>()
  const misses: Miss[] = []

  for (const { path, file, links } of pages) {
    for (const link of links) {
      const output = link.path ? findOutput(site, link.path) : path
      if (!output) {
        if (!site.failed.has(link.path) && !isIgnored(link.path)) {
          misses.push({ link, file, ...whyMissing(site, link.path) })
        }
        continue
      }
      if (!link.anchor || NOT_AN_ID.test(link.anchor)) continue
      if (!known.has(output)) {
        known.set(
          output,
          idsOf(output)?.reduce((all, id) => all.add(id.normalize('NFC')), new Set<string>()),
        )
      }
      const ids = known.get(output)
      if (!ids || ids.has(link.anchor.split(':~:')[0]!) || isIgnored(decodePath(urlOf(output)))) {
        continue
      }
      misses.push({
        link,
        file,
        reason: `${urlOf(output)} has no id "${link.anchor}"`,
        hint: suggest(link.anchor, [...ids]),
      })
    }
  }
  return explain(site, misses, 'Broken link')
}

/** What `url()` and `initialPaths` named and nothing made. */
export function findUnmetDemands(site: Site): PagewrightError[] {
  const misses = site.demands
    .filter(
      ({ path, isOptional }) => !isOptional && !findOutput(site, path) && !site.failed.has(path),
    )
    .map(({ path, href, from }) => ({
      link: { href, path },
      file: from,
      ...whyMissing(site, path),
    }))
  const inTemplates = misses.filter(({ file }) => file)
  return [
    ...explain(site, inTemplates, 'url() cannot find'),
    ...explain(
      site,
      misses.filter(({ file }) => !file),
      'initialPaths names',
    ),
  ]
}

/** A glob may or may not start with a slash, and an address may or may not end with one. */
function createIgnoreTest(globs: Patterns | undefined): (path: string) => boolean {
  const matches = createMatcher(toList(globs).map((glob) => glob.replace(/^(!?)\/?/, '$1site/')))
  return (path) =>
    matches(`site${path}`) || matches(`site${path.endsWith('/') ? path.slice(0, -1) : `${path}/`}`)
}

function whyMissing(site: Site, path: string): Pick<Miss, 'reason' | 'hint'> {
  const hint = /\.(?:md|markdown|njk|ejs)$/i.test(path)
    ? 'That source is missing, a draft, or has no page of its own.'
    : 'Mend the link. If something else serves that address, list it in `links.ignore`.'
  const declining = site.providers.find((provider) => provider.match(path))
  return {
    reason: declining ? `${declining.name} has no page ${path}` : `nothing is at ${path}`,
    hint,
  }
}

/** Traces each miss to where it is written, so that one in a layout or a listed body is told once. */
function explain(site: Site, misses: Miss[], headline: string): PagewrightError[] {
  const byTarget = new Map<string, Miss[]>()
  for (const miss of misses) append(byTarget, targetOf(miss.link), miss)
  const finder = new ReferenceFinder(site)
  const errors: PagewrightError[] = []

  for (const [target, group] of byTarget) {
    const report = ({ reason, hint }: Miss, href: string, place: ErrorDetails, note = ''): void => {
      errors.push(
        new PagewrightError('broken_link', `${headline} "${href}": ${reason}${note}.`, {
          ...place,
          hint,
        }),
      )
    }
    const untraced = new Map<unknown, Miss>()
    const traced = new Set<Document>()
    for (const miss of group) {
      const page = miss.file && pageOf(miss.file)
      const found = page && finder.find(page.document, page.from, target)
      if (!found?.length) untraced.set(page?.document ?? miss.file, miss)
      else if (!traced.has(page!.document) && traced.add(page!.document)) {
        for (const { href, place } of found) report(miss, href, place)
      }
    }
    if (untraced.size === 0) continue

    const [first] = untraced.values()
    const on = (file?: File): string => (file ? describeSource(file, site.host.root) : '')
    const inLayouts = finder.findInLayouts(target)
    const pages = `, on ${on(first!.file)}${untraced.size > 1 ? ` and ${untraced.size - 1} more` : ''}`
    for (const { href, place } of inLayouts) report(first!, href, place, first!.file ? pages : '')
    for (const miss of inLayouts.length > 0 ? [] : untraced.values()) {
      const page = miss.file && pageOf(miss.file)
      // A template that lists other pages repeats their links.
      if (traced.size > 0 && page?.isTemplate) continue
      report(
        miss,
        miss.link.href,
        { file: miss.file && originOf(miss.file)?.file },
        page?.isView ? `, on ${miss.file!.url}` : '',
      )
    }
  }
  return errors
}
