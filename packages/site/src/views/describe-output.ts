import { isHtmlPath } from '@pagewright/base/address'
import { displayPath, FaultList } from '@pagewright/base/errors'
import type { Data } from '@pagewright/base/values'
import { describeSource } from '@pagewright/core/parts'
import type { EntryIndex } from '../model/entry-index.ts'
import { dataOf } from '../model/fields.ts'
import type { Output } from '../model/outputs.ts'
import type { Site } from '../render/site.ts'

interface Description {
  source: string
  /** The page's layouts, from the inside out. */
  layouts: string[]
  /** A summary of the values that the page's templates see. */
  data?: Data
}

/** An output of the site, for a person who asks where it comes from. */
export function describeOutput(
  { host, entryIndex, renderer }: Pick<Site, 'host' | 'entryIndex' | 'renderer'>,
  { path, file: page }: Output,
): Description {
  const source = describeSource(page.fields, host.root)
  if (page.kind !== 'page') return { source, layouts: [] }
  // If the layouts cannot be found, the report tells why.
  const layouts = isHtmlPath(path) ? new FaultList().attempt(() => renderer.layoutsOf(page)) : []
  const { headings: _, ...fields } = dataOf(page.fields)
  const { allItems: __, ...locals } = page.locals ?? {}
  return {
    source,
    layouts: (layouts ?? []).map(({ document }) => displayPath(document.file, host.root)),
    data: { ...(summarize({ ...fields, ...locals }, entryIndex) as Data), page: page.paging },
  }
}

/** Entries are named rather than shown, and what is long or deep is cut. */
function summarize(value: unknown, entryIndex: EntryIndex, depth = 0): unknown {
  if (typeof value === 'string') return value.length > 300 ? `${value.slice(0, 300)}...` : value
  if (typeof value === 'bigint') return String(value)
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  const entry = entryIndex.find(value)
  if (entry) return entry.source
  if (depth > 4 || ArrayBuffer.isView(value)) return '...'
  if (Array.isArray(value)) {
    return value.slice(0, 50).map((item) => summarize(item, entryIndex, depth + 1))
  }
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, summarize(item, entryIndex, depth + 1)]),
  )
}
