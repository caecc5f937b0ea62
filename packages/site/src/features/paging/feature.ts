import { isHidden } from '../../model/catalog.ts'
import type { Site } from '../../render/site.ts'
import type { Feature } from '../contract.ts'
import { paginate } from './paginate.ts'

/** Makes the pages that `paginate` in front matter asks for. */
export const paging: Feature = {
  rules: {},
  start: () => ({ stepsFor: (site) => ({ plan: () => paginateAll(site) }) }),
}

function paginateAll(
  site: Pick<
    Site,
    'options' | 'locales' | 'drafts' | 'catalog' | 'scope' | 'outputs' | 'renderer' | 'report'
  >,
): void {
  for (const entry of site.catalog.entries) {
    const { fields, source, fault } = entry
    if (!fields.paginate || isHidden(source) || fields.permalink === false) continue
    if (site.outputs.withdrawn.has(entry)) continue
    try {
      if (fault) throw fault
      paginate(site, entry)
    } catch (error) {
      site.outputs.withdraw(entry)
      const pattern =
        fields.permalink ?? `${String(fields.name).replace(/(?:^|\/)index$/, '')}/:page`
      site.report.failPattern(String(pattern), error)
    }
  }
}
