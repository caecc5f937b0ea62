import { getPath, toList } from '../base/records.ts'
import { exportBody } from '../links/rewrite.ts'
import { outputOf, urlOf } from '../model/address.ts'
import type { FeedOptions } from '../model/options.ts'
import { defer } from '../model/page.ts'
import { addOutput, type Site } from '../model/site.ts'
import { collectionNamed } from '../pages/paginate.ts'
import { renderBody } from '../pages/render.ts'
import { requireSiteUrl } from '../pages/variables.ts'
import { createFile } from '../pipeline/files.ts'
import type { File, Plugin } from '../pipeline/types.ts'
import { optionalDate } from '../source/dates.ts'
import { isDraft } from '../steps/drafts.ts'
import { FEED_FORMATS, type FeedItem } from './feed-formats.ts'

export function feeds(site: Site): Plugin {
  return function feeds() {
    for (const options of site.options.feeds ?? []) {
      site.faults.attempt(() => addFeed(site, options))
    }
  }
}

function addFeed(site: Site, options: FeedOptions): void {
  const entries = collectionNamed(site, options.collection)
  const home = requireSiteUrl(site, 'A feed')
  const path = outputOf(
    options.path ?? (options.format === 'json' ? 'feed.json' : 'feed.xml'),
    true,
  )
  const format =
    options.format ?? (path.endsWith('.json') ? 'json' : /rss/.test(path) ? 'rss' : 'atom')
  const file = createFile({ url: urlOf(path) }, '', {
    label: `the ${format} feed of "${options.collection}"`,
  })

  defer(file, async () => {
    // Whatever the collection's own order, a limit must keep the newest.
    const time = (entry: File): number =>
      optionalDate(entry.date)?.getTime() ?? -Number.MAX_SAFE_INTEGER
    const newest = entries
      .filter((entry) => entry.url && !isDraft(entry.draft))
      .sort((a, b) => time(b) - time(a))
    const { title, description, lang, language, author } = site.metadata
    return FEED_FORMATS[format]({
      title: text(options.title ?? title) ?? options.collection,
      description: text(description),
      language: text(lang ?? language),
      author: namesOf(author)[0],
      home,
      self: home + urlOf(path).slice(1),
      items: await Promise.all(
        newest.slice(0, options.limit).map((entry) => itemOf(site, entry, home)),
      ),
    })
  })
  addOutput(site, path, file)
}

async function itemOf(site: Site, entry: File, home: string): Promise<FeedItem> {
  const url = home + entry.url.slice(1)
  const published = optionalDate(entry.date)
  return {
    title: text(entry.title ?? entry.slug)!,
    url,
    html: exportBody(site, (await renderBody(site, entry)).html, home, url),
    summary: text(entry.description ?? entry.summary),
    authors: namesOf(entry.author ?? entry.authors),
    tags: toList<unknown>(entry.tags).map(String),
    published,
    updated: optionalDate(entry.updated) ?? published,
  }
}

function text(value: unknown): string | undefined {
  return value == null ? undefined : String(value)
}

function namesOf(people: unknown): string[] {
  return toList(people).flatMap(
    (person) => text(typeof person === 'object' ? getPath(person, 'name') : person) ?? [],
  )
}
