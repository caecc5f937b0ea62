import type { Asset } from '../model/catalog.ts'
import type { Admitted } from '../model/held-back.ts'
import { collectionSettingsOf, createSettingsLookup } from '../model/membership.ts'
import type { Entry } from '../model/page.ts'
import type { SiteCollection } from '../model/site-options.ts'
import { staticFileOf } from '../model/static-file.ts'
import type { Site } from '../render/site.ts'
import { defineBodyFields } from './body-fields.ts'
import { computeLate } from './compute-entries.ts'
import { resolveFileFields } from './file-fields.ts'
import type { PhaseTools } from './render-entries.ts'

/**
 * Phase 4. Fills the catalog and the outputs, and gives entries the fields that refer to the rest of
 * the site: neighbours, files beside them, `content` and `computed`.
 */
export async function linkEntries(
  site: Site,
  items: Admitted<Entry | Asset>,
  { collections, steps }: Pick<PhaseTools, 'collections' | 'steps'>,
): Promise<void> {
  const { catalog, entryIndex } = site
  catalog.fill(items)
  for (const entry of catalog.entries) entryIndex.add(entry)
  fillOutputs(site, items)
  for (const { link } of steps) if (link) await site.report.guard('link', link)
  await collections.collect(catalog.entries)
  resolveFileFields(site)
  defineBodyFields(site)
  computeLate(site, catalog.entries)
}

function fillOutputs(
  {
    options,
    locales,
    outputs,
    entryIndex,
  }: Pick<Site, 'options' | 'locales' | 'outputs' | 'entryIndex'>,
  items: Admitted<Entry | Asset>,
): void {
  const settingsFor = createSettingsLookup({ options, locales })
  const leavesToApp = ({ page = true }: SiteCollection): boolean => page !== true
  const hasAppPages = collectionSettingsOf(options).some(leavesToApp)
  for (const item of items) {
    const { path, fields } = item
    // Two sources for one path have been reported, and the first keeps it.
    if (outputs.files.has(path)) continue
    if (item.kind === 'asset') {
      const entry = entryIndex.find(fields)
      outputs.files.set(path, entry?.fields === fields ? entry.page : staticFileOf(fields))
    } else if (fields.url) {
      const isLeftToApp = hasAppPages && settingsFor(item).some(leavesToApp)
      const pages = isLeftToApp ? outputs.leftToApp : outputs.files
      pages.set(path, item.page)
    }
  }
}
