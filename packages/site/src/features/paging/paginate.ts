import { decodePath, hasFileType, urlOf } from '@pagewright/base/address'
import { formatDate } from '@pagewright/base/dates'
import { checkKeys, locateError } from '@pagewright/base/errors'
import {
  compareText,
  type Data,
  getPath,
  isPlainObject,
  slugify,
  toList,
} from '@pagewright/base/values'
import { defaultOutput, type File, placeOfField } from '@pagewright/core/parts'
import { checkPageSize, publishAt } from '../../render/create-page.ts'
import type { Site } from '../../render/site.ts'

const DEFAULT_SIZE = 10

/** Makes the pages that `paginate` in an entry's front matter asks for. */
export function paginate(site: Pick<Site, 'scope' | 'outputs' | 'renderer'>, entry: File): void {
  site.outputs.withdraw(entry)
  try {
    const settings: Data = isPlainObject(entry.paginate)
      ? entry.paginate
      : { collection: entry.paginate }
    checkKeys(settings, ['collection', 'size', 'groupBy'], 'paginate.')
    const items = site.scope.collectionNamed(settings.collection)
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

function patternOf(entry: File, isGrouped: boolean): string {
  let pattern =
    typeof entry.permalink === 'string'
      ? entry.permalink
      : decodePath(urlOf(defaultOutput(entry.source, String(entry.slug))))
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
