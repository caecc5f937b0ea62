import { ROOT_TOKEN } from '@pagewright/site'

/** JavaScript for what `PublicData` gives. */
export function serialize(value: unknown): string {
  if (typeof value === 'string') {
    return value.includes(ROOT_TOKEN) ? `rooted(${JSON.stringify(value)})` : JSON.stringify(value)
  }
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'object' || value === null) return String(value)
  if (value instanceof Date) return `new Date(${value.getTime()})`
  if (value instanceof URL) return `new URL(${JSON.stringify(value.href)})`
  if (value instanceof Set) return `new Set(${serialize([...value])})`
  if (value instanceof Map) return `new Map(${serialize([...value])})`
  if (Array.isArray(value)) return `[${value.map(serialize).join(',')}]`
  return `{${serializeFields(value)}}`
}

/** An object's members with a comma after each, so that more may follow. */
export function serializeFields(fields: object): string {
  let code = ''
  for (const [key, value] of Object.entries(fields)) {
    code += `${JSON.stringify(key)}:${serialize(value)},`
  }
  return code
}
