import { PagewrightError } from '@pagewright/base/errors'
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
  scope,
  report,
}: Pick<Site, 'options' | 'scope' | 'report'>): void {
  for (const [name, { sortBy }] of createCollector(options).settings) {
    const entries = scope.collections[name] ?? []
    if (typeof sortBy !== 'string' || !noneHas(entries, sortBy)) continue
    const message = `The collection "${name}" is sorted by "${sortBy}", which none of its entries has. They are in order of path.`
    const hint = suggestKey(entries, sortBy)
    report.warnings.push(new PagewrightError('invalid_option', message, { hint }))
  }
}
