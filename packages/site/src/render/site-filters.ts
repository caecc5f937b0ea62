import { PagewrightError } from '@pagewright/base/errors'
import type { SiteSettings } from '@pagewright/core/parts'
import type { EntryIndex } from '../model/entry-index.ts'
import type { Fields } from '../model/fields.ts'
import { groupsOf } from '../model/groups.ts'
import type { CurrentPage } from './current-node.ts'
import { navigationOf } from './navigation.ts'
import { createTreeFilter } from './tree.ts'

interface FilterContext {
  ctx?: { page?: CurrentPage }
}

/** The filters that know of entries. */
export function createSiteFilters(
  entryIndex: EntryIndex,
  timeZone?: string,
): SiteSettings['filters'] {
  const treeOf = createTreeFilter(entryIndex)
  return {
    tree(this: FilterContext, entries: unknown) {
      return treeOf(checkEntries(entries, 'tree'), this.ctx?.page)
    },
    navigation(this: FilterContext, given: unknown, sidebar?: unknown) {
      const entries = checkEntries(given, 'navigation')
      // Other generators' front matter has a `sidebar` that is a switch, or settings.
      const listed = Array.isArray(sidebar) ? checkEntries(sidebar, 'navigation') : entries
      return navigationOf(treeOf(listed, this.ctx?.page), entries)
    },
    groups: (entries: unknown, key = 'tags') =>
      groupsOf(checkEntries(entries, 'groups'), key, timeZone),
  }
}

function checkEntries(value: unknown, filter: string): Fields[] {
  if (Array.isArray(value) && value.every((item) => item && typeof item === 'object')) return value
  throw new PagewrightError('template_failed', `The filter "${filter}" needs a list of entries.`, {
    hint: `Check the name of the collection, as in collections.docs | ${filter}.`,
  })
}
