import { resolve } from 'node:path'
import { toPosix } from '../base/paths.ts'
import { append, compareText, getPath, isPlainObject, setOwn, toList } from '../base/records.ts'
import { checkKeys } from '../errors/suggest.ts'
import type { CollectionOptions } from '../model/options.ts'
import { createMatcher, type Patterns } from '../pipeline/match.ts'
import type { File, Plugin } from '../pipeline/types.ts'
import { toDate } from '../source/dates.ts'
import { SourceFile } from '../source/source-file.ts'

const COLLECTION_KEYS = ['pattern', 'sortBy', 'reverse', 'filter', 'limit', 'refer', 'metadata']

/**
 * Groups files into ordered lists, which become `metadata.collections.NAME` and `metadata.NAME`.
 * Every file also gets its `path`.
 */
export function collections(options: Record<string, Patterns | CollectionOptions> = {}): Plugin {
  const settings = settingsOf(options)
  for (const [name, given] of settings) checkKeys(given, COLLECTION_KEYS, `collections.${name}.`)

  return function collections(files, pipeline) {
    const members = Object.keys(files).map((key) => ({ path: toPosix(key), file: files[key]! }))
    const namesOf = createMembership(settings)
    for (const { path, file } of members) {
      const names = namesOf(path, file)
      if (names.length > 0) file.collection = names
      file.path = path
    }
    const lists = buildCollections(members, settings, pipeline.directory())
    const metadata = pipeline.metadata()
    metadata.collections = { ...metadata.collections, ...lists }
    for (const [name, list] of Object.entries(lists)) {
      if (name !== 'collections') setOwn(metadata, name, list)
    }
  }
}

export function settingsOf<Settings extends CollectionOptions>(
  options: Record<string, Patterns | Settings>,
): Map<string, Settings> {
  return new Map(
    Object.entries(options).map(([name, given]) => [
      name,
      (isPlainObject(given) ? given : { pattern: given }) as Settings,
    ]),
  )
}

type MatcherFactory = (patterns: Patterns) => (path: string) => boolean

/** Gives the names of the collections that a file belongs to: the configured ones first. */
export function createMembership(
  settings: Map<string, CollectionOptions>,
  matcher: MatcherFactory = createMatcher,
): (path: string, file: File) => string[] {
  const tests = [...settings].map(([name, { pattern = [] }]) => ({
    name,
    matches: matcher(pattern),
  }))
  return (path, file) => {
    const named = toList<unknown>(file.collection || undefined).map(String)
    const configured = tests
      .filter(({ name, matches }) => named.includes(name) || matches(path))
      .map(({ name }) => name)
    return named.length === 0 ? configured : [...new Set([...configured, ...named])]
  }
}

export function buildCollections(
  members: { path: string; file: File }[],
  settings: Map<string, CollectionOptions>,
  root: string,
  matcher?: MatcherFactory,
): Record<string, File[]> {
  const lists = new Map<string, File[]>([...settings.keys()].map((name) => [name, []]))
  const namesOf = createMembership(settings, matcher)
  for (const { path, file } of members.toSorted((a, b) => compareText(a.path, b.path))) {
    if (file.neighbors) forgetNeighbors(file)
    for (const name of namesOf(path, file)) append(lists, name, file)
  }

  const result: Record<string, File[]> = Object.create(null)
  for (const [name, all] of lists) {
    const {
      sortBy = 'date',
      reverse,
      filter,
      limit,
      refer = true,
      metadata,
    } = settings.get(name) ?? {}
    const sorted = sort(all, sortBy, reverse ? -1 : 1)
    const list = (result[name] = (filter ? sorted.filter((file) => filter(file)) : sorted).slice(
      0,
      limit,
    ))
    if (refer) linkNeighbors(name, list)
    if (metadata === undefined) continue
    const value =
      typeof metadata === 'string' ? new SourceFile(resolve(root, metadata)).data().value : metadata
    Object.assign(list, { metadata: value })
  }
  return result
}

/** The files arrive in order of path, and sorting is stable, so that is how ties fall. */
function sort(
  files: File[],
  sortBy: NonNullable<CollectionOptions['sortBy']>,
  direction: number,
): File[] {
  if (typeof sortBy === 'function') return files.sort((a, b) => direction * sortBy(a, b))
  const keyed = files.map((file) => ({ file, key: sortKey(getPath(file, sortBy)) }))
  let collator: Intl.Collator | undefined
  keyed.sort(({ key: a }, { key: b }) => {
    if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined)
    if (typeof a === 'number' && typeof b === 'number') return direction * (a - b)
    return (
      direction *
      (collator ??= new Intl.Collator('en', { numeric: true })).compare(String(a), String(b))
    )
  })
  return keyed.map(({ file }) => file)
}

function sortKey(value: unknown): number | string | undefined {
  if (value == null || typeof value === 'number') return value ?? undefined
  const date = toDate(value)
  return date instanceof Date ? date.getTime() : String(value)
}

function linkNeighbors(name: string, list: File[]): void {
  for (const [index, file] of list.entries()) {
    const [previous, next] = [list[index - 1], list[index + 1]]
    if (!file.neighbors) {
      file.neighbors = {}
      file.previous ??= previous
      file.next ??= next
    }
    if (isPlainObject(file.neighbors)) setOwn(file.neighbors, name, { previous, next })
  }
}

/** Takes back what an earlier run set, and leaves what front matter did. */
function forgetNeighbors(file: File): void {
  const first = Object.values(file.neighbors)[0]
  if (!isPlainObject(first) || !('previous' in first && 'next' in first)) return
  if (file.previous === first.previous) file.previous = undefined
  if (file.next === first.next) file.next = undefined
  file.neighbors = undefined
}
