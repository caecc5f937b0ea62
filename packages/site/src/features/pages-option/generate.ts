import { checkKeys, PagewrightError, suggest } from '@pagewright/base/errors'
import { toList } from '@pagewright/base/values'
import { isHidden } from '../../model/catalog.ts'
import type { Entry } from '../../model/page.ts'
import type { UserEntry } from '../../model/site-options.ts'
import { checkPageSize, publishAt } from '../../render/create-page.ts'
import type { Site } from '../../render/site.ts'
import type { GenerateOptions } from './api-types.ts'

type Generating = Pick<
  Site,
  'options' | 'locales' | 'drafts' | 'catalog' | 'outputs' | 'renderer' | 'report'
>

export function generate(site: Generating, options: GenerateOptions): void {
  checkKeys(options, ['source', 'dest', 'locals', 'paginate'], 'generate.')
  const { source, dest, locals } = options
  if (!source || typeof dest !== 'string') {
    const hint = "As in site.generate({ source: 'notes/*.md', dest: 'n/:slug/index.html' })."
    throw new PagewrightError('invalid_option', 'generate() needs `source` and `dest`.', { hint })
  }
  const size =
    options.paginate === undefined
      ? undefined
      : checkPageSize(options.paginate, 'generate.paginate')
  if (size && !Array.isArray(locals?.items)) {
    const hint = 'Pass the list to page through: locals: { items: posts }.'
    throw new PagewrightError(
      'invalid_option',
      `generate() for "${dest}" has \`paginate\` and no items.`,
      { hint },
    )
  }

  const entries = sourcesOf(site, toList(source))
  for (const entry of entries) site.outputs.withdraw(entry)
  for (const entry of entries) {
    const url = site.report.faults.attempt(() => publishAt(site, entry, dest, locals, size))
    if (!isHidden(entry.source)) entry.fields.url ??= url
  }
}

function sourcesOf(site: Generating, given: (string | UserEntry)[]): Entry[] {
  const patterns = given.filter((item) => typeof item === 'string')
  const sources = [
    ...patterns,
    ...given.flatMap((item) => (typeof item === 'string' ? [] : item.source)),
  ]
  const named = sources.flatMap((source, index) => {
    const entry = site.catalog.entryAt(source)
    if (entry) return entry
    // A glob may match nothing, and a draft is absent from a build. A plain name is a mistake.
    if ((index < patterns.length && /[*?{[(!]/.test(source)) || site.drafts.heldBack.has(source)) {
      return []
    }
    const hint = suggest(
      String(source),
      site.catalog.entries.map((known) => known.source),
    )
    throw new PagewrightError('unknown_source', `generate() cannot find the source "${source}".`, {
      hint,
    })
  })
  const globs = patterns.filter((pattern) => !site.catalog.sources.has(pattern))
  return [...new Set([...named, ...(globs.length > 0 ? site.catalog.matching(globs) : [])])]
}
