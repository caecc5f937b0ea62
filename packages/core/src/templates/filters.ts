import { formatDate } from '@pagewright/base/dates'
import { scriptSafeJson } from '@pagewright/base/html'
import { slugify } from '@pagewright/base/values'

/** What `{{ date }}` prints. A Date's own text depends on the machine's time zone and language. */
export function printable(value: unknown): unknown {
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return value
  return value.toISOString().replace('T00:00:00.000Z', '')
}

export const FILTERS = {
  date: formatDate,
  slug: (value: unknown): string => slugify(String(value ?? '')),
  json: (value: unknown, indent?: number): string => {
    const plain = (_: string, inner: unknown): unknown =>
      inner instanceof String ? String(inner) : inner
    return scriptSafeJson(JSON.stringify(value, plain, indent) ?? 'null')
  },
}
