import { XML_DECLARATION, xmlElement } from '@pagewright/base/html'

/** Every address here is absolute, and every text but `html` is plain. */
export interface Feed {
  title: string
  description?: string
  language?: string
  author?: string
  home: string
  self: string
  items: FeedItem[]
}

export interface FeedItem {
  title: string
  url: string
  html: string
  summary?: string
  authors: string[]
  tags: string[]
  published?: Date
  updated?: Date
}

/** The newest date in the feed, never the time of the build, so that builds repeat. */
function lastUpdate({ items }: Feed): Date {
  return new Date(
    items.reduce((latest, { updated }) => Math.max(latest, updated?.getTime() ?? 0), 0),
  )
}

/** RFC 4287 */
function atom(feed: Feed): string {
  const author = (name: string): string => xmlElement('author', [xmlElement('name', name)])
  const updated = lastUpdate(feed)
  const entries = feed.items.map((item) =>
    xmlElement('entry', [
      xmlElement('title', item.title),
      xmlElement('link', [], { href: item.url }),
      xmlElement('id', item.url),
      xmlElement('published', item.published?.toISOString()),
      xmlElement('updated', (item.updated ?? updated).toISOString()),
      ...item.authors.map(author),
      ...item.tags.map((term) => xmlElement('category', [], { term })),
      xmlElement('summary', item.summary),
      xmlElement('content', item.html, { type: 'html' }),
    ]),
  )
  const children = [
    xmlElement('title', feed.title),
    xmlElement('subtitle', feed.description),
    xmlElement('link', [], { href: feed.home }),
    xmlElement('link', [], { href: feed.self, rel: 'self' }),
    xmlElement('id', feed.self),
    xmlElement('updated', updated.toISOString()),
    author(feed.author ?? feed.title),
    ...entries,
  ]
  return (
    XML_DECLARATION +
    xmlElement('feed', children, {
      xmlns: 'http://www.w3.org/2005/Atom',
      ...(feed.language && { 'xml:lang': feed.language }),
    })
  )
}

/** https://www.rssboard.org/rss-specification */
function rss(feed: Feed): string {
  const items = feed.items.map((item) =>
    xmlElement('item', [
      xmlElement('title', item.title),
      xmlElement('link', item.url),
      xmlElement('guid', item.url),
      xmlElement('pubDate', item.published?.toUTCString()),
      ...item.authors.map((name) => xmlElement('dc:creator', name)),
      ...item.tags.map((tag) => xmlElement('category', tag)),
      xmlElement('description', item.html),
    ]),
  )
  const channel = xmlElement('channel', [
    xmlElement('title', feed.title),
    xmlElement('link', feed.home),
    xmlElement('description', feed.description ?? feed.title),
    xmlElement('language', feed.language),
    xmlElement('atom:link', [], { href: feed.self, rel: 'self', type: 'application/rss+xml' }),
    ...items,
  ])
  const namespaces = {
    'xmlns:atom': 'http://www.w3.org/2005/Atom',
    'xmlns:dc': 'http://purl.org/dc/elements/1.1/',
  }
  return XML_DECLARATION + xmlElement('rss', [channel], { version: '2.0', ...namespaces })
}

/** https://www.jsonfeed.org/version/1.1/ */
function json(feed: Feed): string {
  const people = (names: string[]): object[] | undefined =>
    names.length > 0 ? names.map((name) => ({ name })) : undefined
  const items = feed.items.map((item) => ({
    id: item.url,
    url: item.url,
    title: item.title,
    summary: item.summary,
    content_html: item.html,
    date_published: item.published,
    date_modified: item.updated,
    authors: people(item.authors),
    tags: item.tags.length > 0 ? item.tags : undefined,
  }))
  const { title, description, language, home, self, author } = feed
  const version = 'https://jsonfeed.org/version/1.1'
  return `${JSON.stringify({ version, title, description, language, home_page_url: home, feed_url: self, authors: people(author ? [author] : []), items }, null, 2)}\n`
}

export const FEED_FORMATS = { atom, rss, json }
