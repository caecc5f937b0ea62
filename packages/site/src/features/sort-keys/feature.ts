import { PagewrightError } from '@pagewright/base/errors'
import { toList } from '@pagewright/base/values'
import { createCollector } from '../../model/membership.ts'
import { noneHas, suggestKey } from '../../model/missing-key.ts'
import type { Site } from '../../render/site.ts'
import type { Feature } from '../contract.ts'

/** Warns of a collection's `sortBy` that no entry has. */
export const sortKeys: Feature = {
  rules: {},
  start: () => ({ stepsFor: (site) => ({ prepare: () => checkSortKeys(site) }) }),
}

function checkSortKeys({
  options,
  locales,
  scope,
  report,
}: Pick<Site, 'options' | 'locales' | 'scope' | 'report'>): void {
  for (const [name, { sortBy }] of createCollector({ options, locales }).settings) {
    const entries = scope.collections[name] ?? []
    const keys = typeof sortBy === 'function' ? [] : toList(sortBy)
    // A list may allow for keys that no entry has yet, so one that has an effect is enough.
    const [key] = keys
    if (key === undefined || !keys.every((path) => noneHas(entries, path))) continue
    const message = `The collection "${name}" is sorted by "${keys.join('", "')}", which none of its entries has. They are in order of path.`
    const hint = suggestKey(entries, key)
    report.warnings.push(new PagewrightError('invalid_option', message, { hint }))
  }
}
