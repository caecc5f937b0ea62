import type { Data } from '@pagewright/base/values'
import type { EntryIndex } from './entry-index.ts'
import { dataOf, type Fields } from './fields.ts'

/** For JSON, which cannot go in a circle: the entries that `fields` refers to, with their own references as slugs. */
export function referencesAsData(entryIndex: EntryIndex | undefined, fields: Fields): Data {
  function convert(owner: Fields, toValue: (target: Fields) => unknown): Data {
    const one = (value: unknown): unknown => {
      const target = entryIndex?.find(value)
      return target ? toValue(target.fields) : value
    }
    const keys = [...(entryIndex?.find(owner)?.references?.keys() ?? [])]
    return Object.fromEntries(
      keys.map((key) => {
        const value = owner[key]
        return [key, Array.isArray(value) ? value.map(one) : one(value)]
      }),
    )
  }
  return convert(fields, (target) => ({
    ...dataOf(target),
    ...convert(target, ({ slug }) => slug),
  }))
}
