import type { StandardSchemaV1 } from '@standard-schema/spec'
import { type Data, isPlainObject, setOwn, toList } from '../base/records.ts'
import { messageOf, PagewrightError } from '../errors/error.ts'
import type { SiteCollection } from '../model/options.ts'
import { pageOf, plainFields } from '../model/page.ts'
import type { Site } from '../model/site.ts'
import { createSourceMatcher } from '../pages/pages-api.ts'
import { placeOfField } from '../pipeline/files.ts'
import type { File, Plugin } from '../pipeline/types.ts'
import { buildCollections, createMembership, settingsOf } from '../steps/collections.ts'
import { failEntry } from './entries.ts'

/** What Pagewright adds to front matter. A schema neither sees nor replaces these. */
const COMPUTED = ['source', 'url', 'content', 'contents', 'frontMatter']
const FALLBACKS = ['name', 'slug', 'stats', 'mode']

/** Gives the settings of the configured collections that an entry belongs to. */
export function createSettingsLookup(site: Site): (entry: File) => SiteCollection[] {
  const settings = settingsOf<SiteCollection>(site.options.collections ?? {})
  const namesOf = createMembership(settings, createSourceMatcher)
  return (entry) => namesOf(entry.source, entry).flatMap((name) => settings.get(name) ?? [])
}

/** Applies what collections say about their entries: `schema`, `permalink` and `layout`. */
export function collectionRules(site: Site): Plugin {
  return async function collectionRules() {
    const hasRules = Object.values(site.options.collections ?? {}).some(
      (given) =>
        isPlainObject(given) && ['schema', 'permalink', 'layout'].some((key) => key in given),
    )
    if (!hasRules) return
    const settingsFor = createSettingsLookup(site)
    for (const entry of site.entries) {
      // After a bad date the other keys are still worth checking, but not after unreadable YAML.
      const { fault } = pageOf(entry)!
      if (fault && fault.code !== 'invalid_date') continue
      const all = settingsFor(entry)
      const input = all.some(({ schema }) => schema) ? inputOf(entry) : undefined
      for (const { schema } of all) {
        if (schema) applyResult(site, entry, await validate(schema, { ...input }))
      }
      for (const { permalink, layout } of all) {
        if (permalink !== undefined) entry.permalink ??= permalink
        if (layout !== undefined) entry.layout ??= layout
      }
    }
  }
}

function inputOf(entry: File): Data {
  const input = plainFields(entry)
  const { fields } = pageOf(entry)!.document
  for (const key of [...COMPUTED, ...FALLBACKS]) {
    if (Object.hasOwn(fields, key)) {
      input[key] = FALLBACKS.includes(key) ? entry[key] : entry.frontMatter[key]
    } else delete input[key]
  }
  return input
}

async function validate(
  schema: StandardSchemaV1,
  input: Data,
): Promise<StandardSchemaV1.Result<unknown>> {
  try {
    return await schema['~standard'].validate(input)
  } catch (error) {
    return { issues: [{ message: `The schema threw: ${messageOf(error)}` }] }
  }
}

function applyResult(site: Site, entry: File, result: StandardSchemaV1.Result<unknown>): void {
  for (const { message, path = [], ...rest } of result.issues ?? []) {
    const keys = path.map((segment) => (typeof segment === 'object' ? segment.key : segment))
    // Zod lists unknown keys in the issue rather than in its path.
    const place = placeOfField(
      entry,
      ...keys,
      ...((rest as { keys?: string[] }).keys?.slice(0, 1) ?? []),
    )
    const text = keys.length > 0 ? `${keys.map(String).join('.')}: ${message}` : message
    failEntry(
      site,
      entry,
      new PagewrightError('schema_mismatch', text, {
        ...place,
        hint: "Change the front matter to fit the collection's schema.",
      }),
    )
  }
  if (result.issues || !isPlainObject(result.value)) return
  for (const [key, value] of Object.entries(result.value)) {
    if (!COMPUTED.includes(key) && (value !== undefined || !FALLBACKS.includes(key))) {
      setOwn(entry, key, value)
    }
  }
}

export function collections(site: Site): Plugin {
  let ours: Record<string, File[]> = {}
  return function collections() {
    const members = site.entries
      .filter((entry) => !pageOf(entry)!.fault)
      .map((file) => ({ path: file.source, file }))
    const settings = settingsOf<SiteCollection>(site.options.collections ?? {})
    // A plugin may have made collections of its own.
    const theirs = Object.entries(site.metadata.collections ?? {}).filter(
      ([name, list]) => ours[name] !== list,
    )
    ours = buildCollections(members, settings, site.host.root, createSourceMatcher)
    site.collections = Object.assign(Object.create(null), Object.fromEntries(theirs), ours)
    // A collection that only drafts name should not exist in dev and then fail the build.
    for (const draft of site.drafts.values()) {
      for (const name of toList<unknown>(draft.collection || undefined)) {
        site.collections[String(name)] ??= []
      }
    }
    // For plugins, which look for them there.
    if (site.options.plugins) site.metadata.collections = site.collections
  }
}
