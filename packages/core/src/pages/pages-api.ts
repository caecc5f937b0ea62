import { type Data, toList } from '../base/records.ts'
import { messageOf, PagewrightError } from '../errors/error.ts'
import { placeInStack } from '../errors/stack.ts'
import { checkKeys, suggest } from '../errors/suggest.ts'
import { parseReference } from '../links/resolve.ts'
import { isHidden } from '../model/address.ts'
import type { Entry, GenerateOptions, PagesApi, RouteHandler } from '../model/options.ts'
import { pageOf } from '../model/page.ts'
import type { Site } from '../model/site.ts'
import { createMatcher, type Patterns } from '../pipeline/match.ts'
import type { File } from '../pipeline/types.ts'
import { checkPageSize, publishAt, withdraw } from './create-page.ts'
import { addRoute } from './routes.ts'

/** Calls the `pages` option. */
export async function runPagesOption(site: Site): Promise<void> {
  const api: PagesApi = {
    collections: site.collections as unknown as PagesApi['collections'],
    data: site.data,
    metadata: site.metadata,
    get locals() {
      return site.locals
    },
    set locals(values) {
      Object.assign(site.locals, values)
    },
    files: (patterns) => findEntries(site, patterns) as unknown as Entry[],
    generate: (options) => generate(site, options),
    get(pattern: string, ...rest: [RouteHandler] | [{ defaults?: Data }, RouteHandler]) {
      const [options, handler] = rest.length === 1 ? [{}, rest[0]] : rest
      checkKeys(options, ['defaults'], 'get.')
      addRoute(site, pattern, options.defaults ?? {}, handler)
    },
    initialPaths(paths) {
      for (const href of toList(paths)) {
        site.demands.push({
          path: `/${parseReference(href)?.path.replace(/^\//, '') ?? href}`,
          href,
        })
      }
    },
  }
  try {
    await site.options.pages?.(api)
  } catch (cause) {
    if (cause instanceof PagewrightError) throw cause
    const hint = 'Mend the `pages` function in the Vite config.'
    throw new PagewrightError('plugin_failed', `pages(site) failed: ${messageOf(cause)}`, {
      ...placeInStack(cause, site.host.root),
      hint,
      cause,
    })
  }
}

/** Like a glob and dotfiles: `*.md` passes over `_draft.md`, and `_*.md` finds it. */
export function createSourceMatcher(patterns: Patterns): (source: string) => boolean {
  const matches = createMatcher(patterns)
  const matchesHidden = createMatcher(
    toList(patterns).filter((pattern) => /^!|(?:^|[/{,])_/.test(pattern)),
  )
  const namesHidden = toList(patterns).some((pattern) => /^(?!!)(?:.*[/{,])?_/.test(pattern))
  return (source) => (isHidden(source) ? namesHidden && matchesHidden(source) : matches(source))
}

function findEntries(site: Site, patterns: Patterns): File[] {
  const matches = createSourceMatcher(patterns)
  return site.entries.filter((entry) => !pageOf(entry)!.fault && matches(entry.source))
}

function generate(site: Site, options: GenerateOptions): void {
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
  for (const entry of entries) withdraw(site, entry)
  for (const entry of entries) {
    const url = site.faults.attempt(() => publishAt(site, entry, dest, locals, size))
    if (!isHidden(entry.source)) entry.url ??= url
  }
}

function sourcesOf(site: Site, given: (string | Entry)[]): File[] {
  const patterns = given.filter((item) => typeof item === 'string')
  const sources = [
    ...patterns,
    ...given.flatMap((item) => (typeof item === 'string' ? [] : item.source)),
  ]
  const named = sources.flatMap((source, index) => {
    const entry = site.sources.get(source)
    if (entry && pageOf(entry)) return entry
    // A glob may match nothing, and a draft is absent from a build. A plain name is a mistake.
    if ((index < patterns.length && /[*?{[(!]/.test(source)) || site.drafts.has(source)) return []
    const hint = suggest(
      String(source),
      site.entries.map((known) => known.source),
    )
    throw new PagewrightError('unknown_source', `generate() cannot find the source "${source}".`, {
      hint,
    })
  })
  const globs = patterns.filter((pattern) => !site.sources.has(pattern))
  return [...new Set([...named, ...(globs.length > 0 ? findEntries(site, globs) : [])])]
}
