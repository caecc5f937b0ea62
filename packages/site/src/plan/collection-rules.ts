import { messageOf, PagewrightError } from '@pagewright/base/errors'
import { type Data, getPath, isPlainObject, setOwn } from '@pagewright/base/values'
import { placeOfField } from '@pagewright/core/parts'
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { plainFields } from '../model/fields.ts'
import { collectionSettingsOf, createSettingsLookup } from '../model/membership.ts'
import type { SourceEntry } from '../model/page.ts'
import type { Report } from '../model/report.ts'
import type { Site } from '../render/site.ts'
import { correctCoercedDates } from './coerced-dates.ts'

/** The fields that Pagewright adds to front matter. A schema neither sees nor replaces them. */
const COMPUTED = ['source', 'url', 'content', 'contents', 'frontMatter']
const FALLBACKS = ['name', 'slug', 'stats', 'mode']

/** Applies what collections say about their entries: `schema`, `permalink` and `layout`. */
export async function applyCollectionRules(
  { options, report }: Pick<Site, 'options' | 'report'>,
  entries: SourceEntry[],
): Promise<void> {
  const hasRules = collectionSettingsOf(options).some((given) =>
    ['schema', 'permalink', 'layout'].some((key) => key in given),
  )
  if (!hasRules) return
  const settingsFor = createSettingsLookup(options)
  for (const entry of entries) {
    // After a bad date the other keys are still worth checking, but not after unreadable YAML.
    if (entry.fault && entry.fault.code !== 'invalid_date') continue
    const all = settingsFor(entry)
    const input = all.some(({ schema }) => schema) ? inputOf(entry) : undefined
    for (const { schema } of all) {
      if (!schema) continue
      const result = await validate(schema, { ...input })
      if (!result.issues) correctCoercedDates(result.value, input, options.timeZone)
      applyResult(report, entry, result)
    }
    for (const { permalink, layout } of all) {
      if (permalink !== undefined) entry.fields.permalink ??= permalink
      if (layout !== undefined) entry.fields.layout ??= layout
    }
  }
}

function inputOf({ fields, document }: SourceEntry): Data {
  const input = plainFields(fields)
  for (const key of [...COMPUTED, ...FALLBACKS]) {
    if (Object.hasOwn(document.fields, key)) {
      input[key] = FALLBACKS.includes(key) ? fields[key] : getPath(fields.frontMatter, key)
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

function applyResult(
  report: Report,
  entry: SourceEntry,
  result: StandardSchemaV1.Result<unknown>,
): void {
  for (const { message, path = [], ...rest } of result.issues ?? []) {
    const keys = path.map((segment) => (typeof segment === 'object' ? segment.key : segment))
    // Zod lists unknown keys in the issue rather than in its path.
    const place = placeOfField(
      entry.fields,
      ...keys,
      ...((rest as { keys?: string[] }).keys?.slice(0, 1) ?? []),
    )
    const text = keys.length > 0 ? `${keys.map(String).join('.')}: ${message}` : message
    report.failEntry(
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
      setOwn(entry.fields, key, value)
    }
  }
}
