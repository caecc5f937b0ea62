import { compareText, type Data, getPath, isPlainObject, toList } from '../base/records.ts'
import { slugify } from '../base/slug.ts'
import { locateError, PagewrightError } from '../errors/error.ts'
import { checkKeys, suggest } from '../errors/suggest.ts'
import { decodePath, defaultOutput, hasFileType, slugOf, urlOf } from '../model/address.ts'
import type { Site } from '../model/site.ts'
import { placeOfField } from '../pipeline/files.ts'
import type { File } from '../pipeline/types.ts'
import { formatDate } from '../templates/filters.ts'
import { checkPageSize, publishAt, withdraw } from './create-page.ts'

const DEFAULT_SIZE = 10

/** Makes the pages that `paginate` in an entry's front matter asks for. */
export function paginate(site: Site, entry: File): void {
  withdraw(site, entry)
  try {
    const settings: Data = isPlainObject(entry.paginate)
      ? entry.paginate
      : { collection: entry.paginate }
    checkKeys(settings, ['collection', 'size', 'groupBy'], 'paginate.')
    const items = collectionNamed(site, settings.collection)
    const size = checkPageSize(settings.size ?? DEFAULT_SIZE, 'paginate.size')
    const pattern = patternOf(entry, settings.groupBy !== undefined)

    if (settings.groupBy === undefined) entry.url = publishAt(site, entry, pattern, { items }, size)
    else {
      for (const group of groupsOf(items, String(settings.groupBy))) {
        publishAt(site, entry, pattern, { ...group }, size)
      }
    }
  } catch (error) {
    throw locateError(error, placeOfField(entry, 'paginate'))
  }
}

export function collectionNamed(site: Site, name: unknown): File[] {
  const list = site.collections[String(name)]
  if (list) return list
  const message =
    name === undefined ? 'No `collection` is named.' : `There is no collection "${String(name)}".`
  throw new PagewrightError('unknown_collection', message, {
    hint: suggest(String(name), Object.keys(site.collections)),
  })
}

function patternOf(entry: File, isGrouped: boolean): string {
  const slug = entry.slug === slugOf(entry.source) ? undefined : String(entry.slug)
  let pattern =
    typeof entry.permalink === 'string'
      ? entry.permalink
      : decodePath(urlOf(defaultOutput(entry.source, slug)))
  if (hasFileType(pattern)) return pattern
  if (isGrouped && !/:group\b/.test(pattern)) {
    pattern = pattern.replace(/\/?(:page\/?)?$/, '/:group/$1')
  }
  return /:page\b/.test(pattern) ? pattern : pattern.replace(/\/?$/, '/:page/')
}

/** Values with the same slug are one group, named as its first entry spells it. */
function groupsOf(entries: File[], keyPath: string): { group: string; items: File[] }[] {
  const groups = new Map<string, { group: string; items: File[] }>()
  const slugs = new Map<string, string>()
  for (const entry of entries) {
    for (const value of toList(getPath(entry, keyPath))) {
      const name = value instanceof Date ? formatDate(value) : String(value ?? '').trim()
      if (!name) continue
      const slug = slugs.get(name) ?? slugs.set(name, slugify(name)).get(name)!
      const { items } = groups.get(slug) ?? groups.set(slug, { group: name, items: [] }).get(slug)!
      if (items.at(-1) !== entry) items.push(entry)
    }
  }
  return [...groups].sort(([a], [b]) => compareText(a, b)).map(([, group]) => group)
}
