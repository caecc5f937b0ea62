import { decodePath, outputOf } from '@pagewright/base/address'
import { locateError } from '@pagewright/base/errors'
import { toList } from '@pagewright/base/values'
import { originOf, placeOfField } from '@pagewright/core/parts'
import { createRedirect } from '../../model/redirect.ts'
import type { Site } from '../../render/site.ts'
import type { Feature } from '../contract.ts'

/** Writes a redirect at each address in an entry's `aliases`. */
export const aliases: Feature = {
  rules: {},
  start: () => ({ stepsFor: (site) => ({ plan: () => addAliases(site) }) }),
}

function addAliases({
  catalog,
  outputs,
  resolver,
  report,
}: Pick<Site, 'catalog' | 'outputs' | 'resolver' | 'report'>): void {
  for (const entry of catalog.entries) {
    if (!entry.url || !(entry.aliases || entry.redirect_from)) continue
    const origin = { file: originOf(entry)?.file }
    const made = new Set([outputs.find(decodePath(entry.url))])
    for (const key of ['aliases', 'redirect_from']) {
      for (const alias of toList<unknown>(entry[key] || undefined)) {
        try {
          const path = outputOf(decodePath(String(alias)))
          // A plugin that knows Jekyll's name for them may have made it.
          if (
            made.has(path) ||
            (key === 'redirect_from' && outputs.get(path) && !originOf(outputs.get(path)!)?.file)
          ) {
            continue
          }
          made.add(path)
          outputs.add(path, createRedirect(path, entry.url, origin, resolver.siteUrl))
        } catch (error) {
          report.faults.add(locateError(error, placeOfField(entry, key)))
        }
      }
    }
  }
}
