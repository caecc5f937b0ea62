import { createMatcher, type Patterns } from '@pagewright/base/paths'
import { toList } from '@pagewright/base/values'
import type { File, Files } from '@pagewright/core/parts'
import { pageOf } from './page.ts'

/** Files and folders that start with `_` have no address of their own. */
export function isHidden(source: string): boolean {
  return source.startsWith('_') || source.includes('/_')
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

/** What the content folder holds, wherever and whether it is published. */
export class Catalog {
  /** The sources that are or could be pages, in order of path. */
  entries: File[] = []
  /** Every source, copied files included, by its path in the content folder. */
  readonly sources = new Map<string, File>()
  /** The sources that were left out as drafts. */
  readonly drafts = new Map<string, File>()
  /** Whether the user's code is given the entries, and so may depend on their bodies. */
  isSeenByCode = false

  /** The sound entries whose sources match. */
  matching(patterns: Patterns): File[] {
    const matches = createSourceMatcher(patterns)
    return this.entries.filter((entry) => !pageOf(entry)!.fault && matches(entry.source))
  }

  /** Drops the entries and sources that a step has taken out of the files. */
  keepOnly(files: Files): void {
    const present = new Set(Object.values(files))
    for (const [source, file] of this.sources) if (!present.has(file)) this.sources.delete(source)
    this.entries = this.entries.filter((entry) => present.has(entry))
  }
}
