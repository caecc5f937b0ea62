import { toList } from '@pagewright/base/values'
import type { File, Plugin } from '@pagewright/core/parts'
import type { Catalog } from '../model/catalog.ts'
import { createCollector } from '../model/membership.ts'
import { pageOf } from '../model/page.ts'
import type { Site } from '../render/site.ts'

type Collecting = Pick<Site, 'options' | 'host' | 'catalog' | 'scope'>

function membersOf({ entries }: Catalog): { path: string; file: File }[] {
  return entries
    .filter((entry) => !pageOf(entry)!.fault)
    .map((file) => ({ path: file.source, file }))
}

/** Sets `scope.collections`. It may run again after plugins. */
export function collectEntries({ options, host, catalog, scope }: Collecting): Plugin {
  const collector = createCollector(options)
  let ours: Record<string, File[]> = {}
  return function collections() {
    // A plugin may have made collections of its own.
    const theirs = Object.entries(scope.metadata.collections ?? {}).filter(
      ([name, list]) => ours[name] !== list,
    )
    ours = collector.collect(membersOf(catalog), host.root)
    scope.collections = Object.assign(Object.create(null), Object.fromEntries(theirs), ours)
    // A collection that only drafts name should not exist in dev and then fail the build.
    for (const draft of catalog.drafts.values()) {
      for (const name of toList<unknown>(draft.collection || undefined)) {
        scope.collections[String(name)] ??= []
      }
    }
    // For plugins, which look for them there.
    if (options.plugins) scope.metadata.collections = scope.collections
  }
}

/**
 * Runs plugins with `collection` set on the entries that joined by a pattern. Templates and
 * front-end code see only the author's own, which a field of ours must not hide.
 */
export function withCollectionField({ options, catalog }: Collecting, plugins: Plugin[]): Plugin[] {
  const collector = createCollector(options)
  let lent: { file: File; own: unknown; names: string }[] = []

  function lend(): void {
    const joined = membersOf(catalog).filter(
      (member) =>
        collector.namesOf(member).length > toList(member.file.collection || undefined).length,
    )
    const owns: unknown[] = joined.map(({ file }) => file.collection)
    collector.label(joined)
    lent = joined.map(({ file }, index) => ({
      file,
      own: owns[index],
      names: String(file.collection),
    }))
  }
  function takeBack(): void {
    for (const { file, own, names } of lent) {
      if (String(file.collection) !== names) continue
      if (own === undefined) delete file.collection
      else file.collection = own
    }
  }
  return [lend, ...plugins, takeBack]
}
