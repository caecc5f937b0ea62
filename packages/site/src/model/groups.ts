import { formatDate } from '@pagewright/base/dates'
import { compareText, getPath, slugify, toList } from '@pagewright/base/values'

export interface Group {
  name: string
  slug: string
  items: object[]
}

/** In order of slug. Values with the same slug are one group, named as its first entry spells it. */
export function groupsOf(entries: object[], keyPath: string, timeZone?: string): Group[] {
  const groups = new Map<string, Group>()
  const slugs = new Map<string, string>()
  for (const entry of entries) {
    for (const value of toList(getPath(entry, keyPath))) {
      const name =
        value instanceof Date
          ? formatDate(value, undefined, undefined, timeZone)
          : String(value ?? '').trim()
      if (!name) continue
      const slug = slugs.get(name) ?? slugs.set(name, slugify(name)).get(name)!
      const { items } = groups.get(slug) ?? groups.set(slug, { name, slug, items: [] }).get(slug)!
      if (items.at(-1) !== entry) items.push(entry)
    }
  }
  return [...groups.values()].sort((a, b) => compareText(a.slug, b.slug))
}
