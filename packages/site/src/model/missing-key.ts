import { optionalDate } from '@pagewright/base/dates'
import { suggest } from '@pagewright/base/errors'
import { getPath, isPlainObject } from '@pagewright/base/values'
import { type Fields, plainFields } from './fields.ts'

const NAMES_A_DATE = /date|time|publish|creat|updat|modif/i

/** Whether there are entries, and none has a value at the key path. */
export function noneHas(entries: Fields[], key: string): boolean {
  return entries.length > 0 && entries.every((entry) => getPath(plainFields(entry), key) == null)
}

/** The keys of the entries' front matter that hold dates. */
export function dateKeysOf(entries: Fields[]): string[] {
  return keysOf(entries).filter((key) => entries.some((entry) => optionalDate(entry[key])))
}

/** A hint for a key that none of the entries has. */
export function suggestKey(entries: Fields[], key: string): string {
  const [dateKey] = NAMES_A_DATE.test(key) ? dateKeysOf(entries) : []
  return dateKey ? `Did you mean "${dateKey}"?` : suggest(key, keysOf(entries))
}

function keysOf(entries: Fields[]): string[] {
  const keys = entries.flatMap((entry) => [
    ...(isPlainObject(entry.frontMatter) ? Object.keys(entry.frontMatter) : []),
    // A date may come from the file's name.
    ...(entry.date ? ['date'] : []),
  ])
  return [...new Set(keys)]
}
