import { append, getPath, toList } from '@pagewright/base/values'
import type { Collector } from '@pagewright/core/parts'
import type { Fields } from '../model/fields.ts'
import type { Locale } from '../model/locales.ts'
import { type CollectionMember, createCollector, memberOf } from '../model/membership.ts'
import type { SourceEntry } from '../model/page.ts'
import type { SiteCollection } from '../model/site-options.ts'
import type { Site } from '../render/site.ts'

type Collecting = Pick<Site, 'options' | 'host' | 'locales' | 'drafts' | 'scope' | 'report'>

function membersOf(entries: SourceEntry[]): CollectionMember[] {
  return entries.flatMap((entry) => (entry.fault ? [] : memberOf(entry)))
}

/** Makes `scope.collections`: before the plugins that may read them, and again after. */
export class SiteCollections {
  readonly #site: Collecting
  readonly #collector: Collector<SiteCollection>
  #ours: Record<string, Fields[]> = {}

  constructor(site: Collecting) {
    this.#site = site
    this.#collector = createCollector(site)
  }

  /** For plugins, which run before the fields are made that a `filter` or a comparator may need. */
  collectEarly(entries: SourceEntry[]): Promise<void> {
    const early = [...this.#collector.settings].map(([name, settings]) => {
      const { compute, references, images, sortBy } = settings
      const unfiltered = {
        filter: undefined,
        limit: undefined,
        sortBy: typeof sortBy === 'function' ? undefined : sortBy,
      }
      return [name, compute || references || images ? { ...settings, ...unfiltered } : settings]
    })
    const options = { collections: Object.fromEntries(early) }
    return this.collect(entries, createCollector({ options, locales: this.#site.locales }))
  }

  collect(entries: SourceEntry[], collector = this.#collector): Promise<void> {
    const { options, host, locales, drafts, scope, report } = this.#site
    return report.guard('collections', () => {
      const ofPlugins = Object.entries(scope.metadata.collections ?? {}).filter(
        ([name, list]) => this.#ours[name] !== list,
      )
      if (options.plugins) {
        this.#dropDrafts(
          entries,
          ofPlugins.map(([, list]) => list),
        )
      }
      this.#ours =
        locales.all.length > 0
          ? this.#collectByLanguage(entries, collector)
          : collector.collect(membersOf(entries), host.root)
      scope.collections = Object.assign(
        Object.create(null),
        Object.fromEntries(ofPlugins),
        this.#ours,
      )
      // A collection that only drafts name should not exist in dev and then fail the build.
      for (const draft of drafts.heldBack.values()) {
        for (const name of toList(draft.collection || undefined)) {
          scope.collections[String(name)] ??= []
        }
      }
      // Plugins look for collections in the metadata.
      if (options.plugins) scope.metadata.collections = scope.collections
    })
  }

  /**
   * Runs plugins with `collection` set on the entries that joined by a pattern. Templates and
   * front-end code see only the author's own value, which ours must not hide.
   */
  async withLabels<Result>(entries: SourceEntry[], task: () => Promise<Result>): Promise<Result> {
    const joined = membersOf(entries).filter(
      (member) =>
        this.#collector.namesOf(member).length > toList(member.file.collection || undefined).length,
    )
    const written = joined.map(({ file }) => file.collection)
    this.#collector.label(joined)
    const labels = joined.map(({ file }) => String(file.collection))
    const result = await task()
    for (const [index, { file }] of joined.entries()) {
      if (String(file.collection) !== labels[index]) continue
      if (written[index] === undefined) delete file.collection
      else file.collection = written[index]
    }
    return result
  }

  /** Each language has lists of its own, with their own limits and neighbours. Gives them joined. */
  #collectByLanguage(
    entries: SourceEntry[],
    collector: Collector<SiteCollection>,
  ): Record<string, Fields[]> {
    const { host, locales, scope } = this.#site
    const byLocale = new Map<Locale | undefined, SourceEntry[]>()
    const copied = new Set(entries.map(({ original }) => original?.fields))
    for (const entry of entries) {
      // A record cannot be translated, so without a fallback it is in every language as it is.
      const isShared = entry.document.record && !entry.original && !copied.has(entry.fields)
      append(byLocale, isShared ? undefined : locales.holding(entry.source), entry)
    }
    const shared = byLocale.get(undefined) ?? []
    // Backwards, so that an entry of no language keeps the neighbours that it has in the first.
    const all = locales.all.toReversed().map((locale) => {
      const members = membersOf([...(byLocale.get(locale) ?? []), ...shared])
      const lists = collector.collect(members, host.root)
      scope.localCollections.set(locale, lists)
      return lists
    })
    const fallbacks = new Set(entries.flatMap(({ original, fields }) => (original ? fields : [])))
    const joined = collector.join(all.toReversed(), (file) => !fallbacks.has(file))
    for (const lists of all) for (const name in joined) lists[name] ??= []
    return joined
  }

  /** A plugin may have listed an entry, or made it a neighbour, before it was known to be a draft. */
  #dropDrafts(entries: SourceEntry[], lists: unknown[]): void {
    const held = new Set<unknown>(this.#site.drafts.heldBack.values())
    if (held.size === 0) return
    for (const list of lists.filter((list) => Array.isArray(list))) {
      for (let index = list.length; index-- > 0;) if (held.has(list[index])) list.splice(index, 1)
    }
    for (const { fields } of entries) {
      for (const side of ['previous', 'next']) {
        const skipped = new Set<unknown>()
        while (held.has(fields[side]) && !skipped.has(fields[side])) {
          skipped.add(fields[side])
          fields[side] = getPath(fields[side], side)
        }
        if (held.has(fields[side])) fields[side] = undefined
      }
    }
  }
}
