import type { ServerResponse } from 'node:http'
import {
  dataOf,
  describeSource,
  displayPath,
  distinctErrors,
  type File,
  isHtmlPath,
  layoutsOf,
  pageOf,
  type PagewrightError,
  scriptSafeJson,
  type Site,
  urlOf,
} from '@pagewright/core/internal'
import type { Session } from '../session.ts'
import { INSPECTOR_PAGE, type InspectorData, type InspectorRow } from './inspector-page.ts'

export const INSPECTOR_PATH = '/__pagewright/'

/** Addresses are known at once. Routes and links take a whole build, and follow in the same answer. */
export async function sendInspector(session: Session, response: ServerResponse): Promise<void> {
  const show = (data: InspectorData): Promise<unknown> =>
    new Promise((sent) =>
      response.write(`<script>show(${scriptSafeJson(JSON.stringify(data))})</script>\n`, sent),
    )
  const site = await session.site()
  const { base, root } = site.host
  response
    .writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'cache-control': 'no-cache' })
    .write(INSPECTOR_PAGE)

  await show({
    pages: [
      ...Object.keys(site.files)
        .sort(byAddress)
        .map((path) => pageRow(site, path)),
      ...[...site.reserved].map(([path, file]) => ({
        href: base + urlOf(path).slice(1),
        cells: [urlOf(path), displayPath(file, root), ''],
      })),
    ],
    collections: Object.entries(site.collections).map(([name, list]) => ({
      cells: [name, String(list.length)],
      detail: list.map(({ source }) => source).join('\n'),
    })),
  })

  const { site: whole, brokenLinks } = await session.publication()
  const problemRow = ({ file, line, reason, frame, hint }: PagewrightError): InspectorRow => ({
    cells: [file ? displayPath(file, root) + (line ? `:${line}` : '') : '', reason],
    detail: [frame, hint].filter(Boolean).join('\n'),
  })
  await show({
    pages: Object.keys(whole.files)
      .filter((path) => !Object.hasOwn(site.files, path))
      .sort()
      .map((path) => pageRow(whole, path)),
    problems: distinctErrors([...whole.faults.all, ...brokenLinks, ...whole.warnings]).map(
      problemRow,
    ),
  })
  response.end()
}

function byAddress(a: string, b: string): number {
  return urlOf(a) < urlOf(b) ? -1 : 1
}

function pageRow(site: Site, path: string): InspectorRow {
  const file = site.files[path]!
  const page = pageOf(file)
  const { base, root } = site.host
  let layouts = ''
  try {
    if (page && isHtmlPath(path)) {
      layouts = layoutsOf(site, file)
        .map(({ document }) => displayPath(document.file, root))
        .join(' > ')
    }
  } catch {
    // The list of problems tells why.
  }
  const { headings: _, ...fields } = page ? dataOf(file) : {}
  const { allItems: __, ...locals } = page?.locals ?? {}
  return {
    href: base + urlOf(path).slice(1),
    cells: [urlOf(path), describeSource(file, root), layouts],
    detail: page && { ...(summarize({ ...fields, ...locals }) as object), page: page.paging },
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
