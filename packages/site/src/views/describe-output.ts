import { isHtmlPath } from '@pagewright/base/address'
import { displayPath, FaultList } from '@pagewright/base/errors'
import type { Data } from '@pagewright/base/values'
import { describeSource, type File } from '@pagewright/core/parts'
import { dataOf, pageOf } from '../model/page.ts'
import type { Site } from '../render/site.ts'

interface Description {
  source: string
  /** From the inside out. */
  layouts: string[]
  /** What its templates see of it, in short. */
  data?: Data
}

/** An output of the site, for a person who asks where it comes from. */
export function describeOutput(
  { host, outputs, renderer }: Pick<Site, 'host' | 'outputs' | 'renderer'>,
  path: string,
): Description {
  const file = outputs.get(path)!
  const page = pageOf(file)
  const source = describeSource(file, host.root)
  if (!page) return { source, layouts: [] }
  // If they cannot be found, the report tells why.
  const layouts = isHtmlPath(path) ? new FaultList().attempt(() => renderer.layoutsOf(file)) : []
  const { headings: _, ...fields } = dataOf(file)
  const { allItems: __, ...locals } = page.locals ?? {}
  return {
    source,
    layouts: (layouts ?? []).map(({ document }) => displayPath(document.file, host.root)),
    data: { ...(summarize({ ...fields, ...locals }) as Data), page: page.paging },
  }
}

/** Entries are named rather than shown, and what is long or deep is cut. */
function summarize(value: unknown, depth = 0): unknown {
  if (typeof value === 'string') return value.length > 300 ? `${value.slice(0, 300)}...` : value
  if (typeof value === 'bigint') return String(value)
  if (typeof value !== 'object' || value === null || value instanceof Date) return value
  if (depth > 0 && pageOf(value as File)) return (value as File).source
  if (depth > 4 || ArrayBuffer.isView(value)) return '...'
  if (Array.isArray(value)) return value.slice(0, 50).map((item) => summarize(item, depth + 1))
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, summarize(item, depth + 1)]),
  )
}
