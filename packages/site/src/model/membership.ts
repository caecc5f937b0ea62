import { Collector, type File } from '@pagewright/core/parts'
import { createSourceMatcher } from './catalog.ts'
import type { SiteCollection, SiteOptions } from './site-options.ts'

export function createCollector({ collections = {} }: SiteOptions): Collector<SiteCollection> {
  return new Collector<SiteCollection>(collections, createSourceMatcher)
}

/** Gives the settings of the configured collections that an entry belongs to. */
export function createSettingsLookup(options: SiteOptions): (entry: File) => SiteCollection[] {
  const collector = createCollector(options)
  return (file) =>
    collector
      .namesOf({ path: file.source, file })
      .flatMap((name) => collector.settings.get(name) ?? [])
}
