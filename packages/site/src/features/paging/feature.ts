import { isHidden } from '../../model/catalog.ts'
import { pageOf } from '../../model/page.ts'
import type { Site } from '../../render/site.ts'
import type { Feature } from '../contract.ts'
import { paginate } from './paginate.ts'

/** Makes the pages that `paginate` in front matter asks for. */
export const paging: Feature = {
  rules: {},
  start: () => ({ stepsFor: (site) => ({ plan: () => paginateAll(site) }) }),
}

function paginateAll(
  site: Pick<Site, 'options' | 'catalog' | 'scope' | 'outputs' | 'renderer' | 'report'>,
): void {
  for (const entry of site.catalog.entries) {
    if (!entry.paginate || isHidden(entry.source) || entry.permalink === false) continue
    const { key, fault } = pageOf(entry)!
    if (key === undefined) continue
    try {
      if (fault) throw fault
      paginate(site, entry)
    } catch (error) {
      site.outputs.withdraw(entry)
      const pattern = entry.permalink ?? `${entry.name.replace(/(?:^|\/)index$/, '')}/:page`
      site.report.failPattern(String(pattern), error)
    }
  }
}
