import type { Stats } from 'node:fs'
import { optionalDate } from '@pagewright/base/dates'
import { copyData, type Data, getPath, setOwn } from '@pagewright/base/values'
import { originOf } from '@pagewright/core/parts'

/**
 * The loose object that the user's code sees of a file: Metalsmith's file to a plugin, and the
 * entry to a template. Anything may have been written to it, so its values are checked when read.
 */
export interface Fields {
  /** The address, without `base`. Missing if the file is not published. */
  url?: string
  contents: Buffer
  mode?: string
  stats?: Stats
  [name: string]: unknown
}

/** The fields that Pagewright sets, whatever the front matter, a schema or `compute` says. */
export const OUR_FIELDS: readonly string[] = ['source', 'url', 'content', 'contents', 'frontMatter']

/** These fields lead to other entries or to the disk, and would make JSON endless or huge. */
const NOT_DATA = new Set(['previous', 'next', 'neighbors', 'frontMatter', 'stats', 'mode'])

/** Whether reading the field would render or convert the body. */
function isLazy(fields: Fields, key: string): boolean {
  return key === 'contents' || key === 'content' || comesFromBody(fields, key)
}

/** The fields that can be read without rendering anything. */
export function plainFields(fields: Fields, into: Data = {}): Data {
  for (const key in fields) if (!isLazy(fields, key)) setOwn(into, key, fields[key])
  return into
}

/** Merges in what Markdown plugins have written. A value that the user has given wins. */
export function addMissingFields(fields: Data, added: Data, timeZone?: string): void {
  for (const [key, value] of Object.entries(added)) {
    if (OUR_FIELDS.includes(key) || getPath(fields, key) !== undefined) continue
    const date = key === 'date' ? optionalDate(value, timeZone) : undefined
    setOwn(fields, key, date ?? copyData(value, new Map()))
  }
}

/** Whether `excerpt` or `headings` comes from the body, rather than from front matter or a plugin. */
export function comesFromBody(fields: Fields, key: string): boolean {
  if (key !== 'excerpt' && key !== 'headings') return false
  const own = Object.getOwnPropertyDescriptor(fields, key)
  return !own || own.get !== undefined
}

/** The fields that are data: what the front matter says, and where the entry is. */
export function dataOf(fields: Fields): Data {
  const data: Data = {}
  for (const key in fields) if (isData(fields, key)) setOwn(data, key, fields[key])
  return data
}

export function isData(fields: Fields, key: string): boolean {
  return NOT_DATA.has(key)
    ? Object.hasOwn(originOf(fields)?.document?.fields ?? {}, key)
    : !isLazy(fields, key)
}
