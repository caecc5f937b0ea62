import { toList } from '@pagewright/base/values'
import { collectionSettingsOf } from '../model/membership.ts'
import type { SourceEntry } from '../model/page.ts'
import type { SiteState } from '../model/state.ts'

/** Whether any code or template of the user's could read a body before the pages are made. */
export function mayReadBodies(
  { options, catalog }: Pick<SiteState, 'options' | 'catalog'>,
  entries: SourceEntry[],
): boolean {
  const { plugins, defaults, frontMatter } = options
  const values = toList(defaults).flatMap((set) => Object.entries(set.defaults ?? {}))
  return (
    Boolean(catalog.isSeenByCode || plugins || frontMatter?.excerpt) ||
    values.some(([key, value]) => key === 'contents' || typeof value === 'function') ||
    collectionSettingsOf(options).some(
      ({ compute, filter, sortBy = '' }) =>
        compute ||
        filter ||
        typeof sortBy === 'function' ||
        toList(sortBy).some((key) => /^(?:contents|headings|stats)/.test(key)),
    ) ||
    entries.some(({ fields }) => fields.computed)
  )
}
