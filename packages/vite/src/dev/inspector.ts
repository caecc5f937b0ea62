import type { ServerResponse } from 'node:http'
import { urlOf } from '@pagewright/base/address'
import { displayPath, distinctErrors, type PagewrightError } from '@pagewright/base/errors'
import { scriptSafeJson } from '@pagewright/base/html'
import { compareText, getPath } from '@pagewright/base/values'
import { describeSource } from '@pagewright/core/parts'
import { describeOutput, type Site } from '@pagewright/site'
import { nonceAttribute } from '../session/html-settings.ts'
import type { Session } from '../session/session.ts'
import type { Request } from './http.ts'
import {
  INSPECTOR_PAGE,
  type InspectorData,
  type InspectorRow,
  refetchButton,
} from './inspector-page.ts'

const REFETCH_PATH = '@pagewright/refetch'

/** Whether the inspector's button has been pressed. A form on another site cannot send this type. */
export function isRefetchRequest(
  { method, url, originalUrl, headers }: Request,
  base: string,
): boolean {
  return (
    method === 'POST' &&
    (originalUrl ?? url) === base + REFETCH_PATH &&
    headers['content-type'] === 'application/json'
  )
}

/** Addresses are known at once. Routes and links take a whole build, and follow in the same answer. */
export async function sendInspector(session: Session, response: ServerResponse): Promise<void> {
  const nonce = nonceAttribute(session.config)
  const show = (data: InspectorData): Promise<unknown> =>
    new Promise((sent) =>
      response.write(
        `<script${nonce}>show(${scriptSafeJson(JSON.stringify(data))})</script>\n`,
        sent,
      ),
    )
  const site = await session.site()
  const { base, root } = site.host
  response
    .writeHead(200, { 'content-type': 'text/html; charset=utf-8' })
    .write(INSPECTOR_PAGE.replace(/(?<=^<(?:script|style))(?=>)/gm, nonce))

  const isFetched = (given: unknown): boolean => typeof getPath(given, 'entries') === 'function'
  if (Object.values(site.options.collections ?? {}).some(isFetched)) {
    response.write(`<script${nonce}>${refetchButton(base + REFETCH_PATH)}</script>\n`)
  }

  await show({
    pages: [
      ...pageRows(site),
      ...[...site.outputs.leftToApp].map(([path, { fields }]) => ({
        href: base + urlOf(path).slice(1),
        cells: [urlOf(path), describeSource(fields, root), '(the app)'],
      })),
      ...[...site.outputs.reserved].map(([path, file]) => ({
        href: base + urlOf(path).slice(1),
        cells: [urlOf(path), displayPath(file, root), ''],
      })),
    ],
    collections: Object.entries(site.scope.collections).map(([name, list]) => ({
      cells: [name, String(list.length)],
      detail: list.map(({ source }) => source).join('\n'),
    })),
  })

  const { site: whole, outputs, brokenLinks } = await session.publication()
  const problemRow = ({ file, line, reason, frame, hint }: PagewrightError): InspectorRow => ({
    cells: [file ? displayPath(file, root) + (line ? `:${line}` : '') : '', reason],
    detail: [frame, hint].filter(Boolean).join('\n'),
  })
  await show({
    pages: pageRows(whole, (path) => !site.outputs.get(path)),
    components: outputs.flatMap(({ path, page }) => {
      const names = (page?.components ?? []).map(({ name, mode }) =>
        mode === 'static' ? name : `${name} (client:${mode})`,
      )
      const used = [...new Set(names)]
      return used.length > 0
        ? { href: base + urlOf(path).slice(1), cells: [urlOf(path), used.join(', ')] }
        : []
    }),
    problems: distinctErrors([
      ...whole.report.faults.all,
      ...brokenLinks,
      ...whole.report.warnings,
    ]).map(problemRow),
  })
  response.end()
}

/** In order of address. */
function pageRows(site: Site, isWanted = (_path: string): boolean => true): InspectorRow[] {
  return [...site.outputs.files]
    .filter(([path]) => isWanted(path))
    .sort(([a], [b]) => compareText(urlOf(a), urlOf(b)))
    .map(([path, file]) => {
      const { source, layouts, data } = describeOutput(site, { path, file })
      return {
        href: site.host.base + site.outputs.urlOf(path).slice(1),
        cells: [site.outputs.urlOf(path), source, layouts.join(' > ')],
        detail: data,
      }
    })
}
