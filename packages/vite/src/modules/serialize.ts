import { EntryLink, PublicImage, ROOT_TOKEN } from '@pagewright/site'

/** JavaScript for what `PublicData` gives. */
export function serialize(value: unknown): string {
  if (typeof value === 'string') {
    return value.includes(ROOT_TOKEN) ? `rooted(${JSON.stringify(value)})` : JSON.stringify(value)
  }
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'object' || value === null) return String(value)
  if (value instanceof EntryLink) return `linked[${value.index}]`
  if (value instanceof PublicImage) {
    return `Object.defineProperty(${serialize(value.image)},'toString',{value(){return this.src}})`
  }
  if (value instanceof Date) return `new Date(${value.getTime()})`
  if (value instanceof URL) return `new URL(${JSON.stringify(value.href)})`
  if (value instanceof Set) return `new Set(${serialize([...value])})`
  if (value instanceof Map) return `new Map(${serialize([...value])})`
  if (Array.isArray(value)) return `[${value.map(serialize).join(',')}]`
  return `{${serializeFields(value)}}`
}

/** Declares the entries that others refer to. All exist before any is filled, as a circle needs. */
export function serializeLinked(entries: object[]): string {
  if (entries.length === 0) return ''
  return `const linked = Array.from({ length: ${entries.length} }, () => ({}))
;${serialize(entries)}.forEach((fields, index) => Object.assign(linked[index], fields))`
}

/** An object's members with a comma after each, so that more may follow. */
export function serializeFields(fields: object): string {
  let code = ''
  for (const [key, value] of Object.entries(fields)) {
    code += `${JSON.stringify(key)}:${serialize(value)},`
  }
  return code
}
