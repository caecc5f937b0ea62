import { isPlainObject, toList } from '@pagewright/base/values'
import { Collector } from '@pagewright/core/parts'
import { createSourceMatcher } from './catalog.ts'
import type { SourceEntry } from './page.ts'
import type { SiteCollection, SiteOptions } from './site-options.ts'

export function createCollector({ collections = {} }: SiteOptions): Collector<SiteCollection> {
  return new Collector<SiteCollection>(collections, createSourceMatcher)
}

/** Gives the settings of the configured collections that an entry belongs to. */
export function createSettingsLookup(
  options: SiteOptions,
): (entry: SourceEntry) => SiteCollection[] {
  const collector = createCollector(options)
  return ({ source, fields }) =>
    collector
      .namesOf({ path: source, file: fields })
      .flatMap((name) => collector.settings.get(name) ?? [])
}

/** Whether a source with a `_` is a page all the same: a collection with a permalink spells that out. */
export function createHiddenPageTest(options: SiteOptions): (source: string) => boolean {
  const patterns = [...createCollector(options).settings.values()].flatMap(
    ({ pattern, permalink }) => (permalink && pattern ? [toList(pattern)] : []),
  )
  const tests = patterns.map((globs) => ({
    matches: createSourceMatcher(globs),
    // `_posts/*.md` does not mean `_posts/_part.md`.
    namesFiles: globs.some((glob) => /(?:^|\/)_[^/]*$/.test(glob)),
  }))
  return (source) =>
    tests.some(
      ({ matches, namesFiles }) =>
        matches(source) && (namesFiles || !/(?:^|\/)_[^/]*$/.test(source)),
    )
}

/** The settings of the collections that are given as more than a glob. */
export function collectionSettingsOf({ collections = {} }: SiteOptions): SiteCollection[] {
  return Object.values(collections).filter((given) => isPlainObject(given)) as SiteCollection[]
}
