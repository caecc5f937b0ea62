import { displayPath, PagewrightError } from '@pagewright/base/errors'
import { createMatcher } from '@pagewright/base/paths'
import { collectionsWith, createCollector } from '../../model/membership.ts'
import type { Site } from '../../render/site.ts'
import type { Feature } from '../contract.ts'

/** A collection's `entries`: records from data files and functions. */
export const records: Feature = {
  rules: {},
  async start(_, project) {
    if (!project.options.collections) return undefined
    const given = collectionsWith(project.options, 'entries')
    const store =
      given.size > 0
        ? new (await import('./record-store.ts')).RecordStore(given, project)
        : undefined
    return {
      inputs: () => store?.inputs() ?? [],
      notice: ({ path }) => store?.notice(path) ?? false,
      refetch: () => store?.refetch(),
      stepsFor: (site) => ({
        records: store && (() => store.read(site.report)),
        prepare: () => warnOfDataPatterns(site),
      }),
    }
  },
}

/** A `pattern` finds only pages, so one for data files gives nothing, and they are published. */
function warnOfDataPatterns({
  options,
  locales,
  folders,
  scope,
  host,
  report,
}: Pick<Site, 'options' | 'locales' | 'folders' | 'scope' | 'host' | 'report'>): void {
  for (const [name, { pattern, entries }] of createCollector({ options, locales }).settings) {
    if (!pattern || entries || scope.collections[name]?.length !== 0) continue
    const matches = createMatcher(pattern)
    const found = [folders.content, folders.data].flatMap(({ files }) =>
      [...files].flatMap(([path, source]) =>
        matches(path) || matches(displayPath(source.file, host.root)) ? source : [],
      ),
    )
    const [first] = found
    if (!first || !found.every(({ isData }) => isData)) continue
    const path = displayPath(first.file, host.root)
    const glob = found.length > 1 ? path.replace(/[^/]+(?=\.\w+$)/, '*') : path
    report.warnings.push(
      new PagewrightError(
        'invalid_option',
        `The collection "${name}" is empty: its pattern finds only data files, which make no pages.`,
        {
          file: first.file,
          hint: `To make entries of their records, write ${name}: { entries: '${glob}' }.`,
        },
      ),
    )
  }
}
