import { posix } from 'node:path'
import { combineErrors, PagewrightError, suggest } from '@pagewright/base/errors'
import { CONCURRENCY, mapConcurrently } from '@pagewright/base/tasks'
import { digest } from '@pagewright/base/values'
import { type Page, PublicData, ROOT_TOKEN, type Site } from '@pagewright/site'
import { IMPORTED_FLAG } from '../client/protocol.ts'
import type { Session } from '../session/session.ts'
import { serialize, serializeFields, serializeLinked } from './serialize.ts'

export const PREFIX = 'virtual:pagewright/'
export const CLIENT_ID = '/@pagewright/client'
export const BODY_ENDPOINT = '@pagewright/body'
/** Becomes the way from a chunk up to the site's root, once the chunk has a name. */
export const DEPTH_TOKEN = '__PAGEWRIGHT_TO_ROOT__'

/**
 * Where `load()` gets a body. A browser fetches it: from the dev server, or as a data file, since
 * thousands of lazy chunks would slow the bundler. A component that is rendered in
 * this process calls us. Anything else imports all of a list's at once.
 */
export type Delivery = 'server' | 'files' | 'module' | 'call'

/** The code of the virtual module `PREFIX + name`. */
export async function moduleCode(
  session: Session,
  name: string,
  delivery: Delivery,
): Promise<string> {
  const site = delivery === 'call' ? session.components!.site! : await siteFor(session, name)
  const data = new PublicData(site, delivery === 'call')
  const header = [
    // The dev client shows faults in the content in the overlay of an app's own pages.
    delivery === 'server' &&
      `import ${JSON.stringify(CLIENT_ID)}\nglobalThis.${IMPORTED_FLAG} = true`,
    data.prefix === ROOT_TOKEN &&
      `const rooted = (text) => text.replaceAll(${JSON.stringify(ROOT_TOKEN)}, new URL(/* @vite-ignore */ ${JSON.stringify(DEPTH_TOKEN)}, import.meta.url).pathname)`,
  ].filter(Boolean)
  const exports = await exportsOf(session, data, name, delivery)
  const linked = serializeLinked(await data.linkedEntries())
  const code = [...header, linked, exports].filter(Boolean).join('\n')
  for (const warning of data.warnings.values()) {
    if (delivery === 'files') session.moduleWarnings.push(warning)
    else session.config.logger.warnOnce(warning.format(site.host.root))
  }
  if (!site.host.isDev) for (const page of data.given) session.importedBodies.add(page)
  return code
}

export async function siteFor(session: Session, name: string): Promise<Site> {
  let site = await session.site()
  // Only a crawl tells which pages routes make.
  const listsAll = name === 'pages' || name === 'bodies/pages'
  if (listsAll && site.outputs.needsCrawl) {
    ;({ site } = await session.publication())
  }
  if (site.report.fatal) throw site.report.fatal
  if (!session.isLive && site.report.faults.all.length > 0) {
    throw combineErrors(site.report.faults.all, site.host.root)
  }
  return site
}

async function exportsOf(
  session: Session,
  data: PublicData,
  name: string,
  delivery: Delivery,
): Promise<string> {
  if (name === 'site') return `export default ${serialize(data.shared())}`
  if (name.startsWith('pages/')) {
    const entry = data.entryNamed(name.slice('pages/'.length))
    return `export default ${serialize({ ...(await data.entry(entry)), ...(await data.body(entry)) })}`
  }
  if (name.startsWith('bodies/')) {
    const { pages } = listNamed(data, name.slice('bodies/'.length))
    return `export default ${serialize(await mapConcurrently(pages, CONCURRENCY, (page) => data.body(page)))}`
  }

  const { pages, fields } = listNamed(data, name)
  const rows = await mapConcurrently([...pages.entries()], CONCURRENCY, async ([index, page]) => {
    const key =
      delivery === 'module' || delivery === 'call'
        ? index
        : await bodyAddress(session, data, page, delivery)
    return `{${serializeFields(await data.entry(page, fields))}load:body(${JSON.stringify(key)})}`
  })
  return `${delivery === 'call' ? callingLoader(session, name, pages, data) : loader(session, data, name, delivery)}\nexport default [\n${rows.join(',\n')}\n]`
}

function loader(
  { config }: Session,
  { prefix }: PublicData,
  name: string,
  delivery: Delivery,
): string {
  if (delivery === 'module') {
    return `const body = (index) => async () => (await import(${JSON.stringify(`${PREFIX}bodies/${name}`)})).default[index]`
  }
  const folder = delivery === 'server' ? BODY_ENDPOINT : bodyFolder(config.build.assetsDir)
  return `const body = (key) => async () => {
  const response = await fetch(${serialize(prefix + folder)} + key${delivery === 'files' ? " + '.json'" : ''})
  if (!response.ok) throw new Error('Cannot load ' + response.url + ': status ' + response.status)
  return JSON.parse(${prefix === ROOT_TOKEN ? 'rooted' : ''}(await response.text()))
}`
}

/** Compiling every body into the module could wait for the very component that imports it. */
function callingLoader({ host }: Session, name: string, pages: Page[], data: PublicData): string {
  const key = `pagewright:${host.root}:${name}`
  Object.assign(globalThis, { [Symbol.for(key)]: (index: number) => data.body(pages[index]!) })
  return `const body = (index) => () => globalThis[Symbol.for(${JSON.stringify(key)})](index)`
}

function bodyFolder(assetsDir: string): string {
  return posix.join(assetsDir, 'bodies/')
}

async function bodyAddress(
  session: Session,
  data: PublicData,
  page: Page,
  delivery: Delivery,
): Promise<string> {
  if (delivery === 'files') {
    const json = JSON.stringify(await data.body(page))
    const hash = digest(json, 12)
    session.bodyFiles.set(`${bodyFolder(session.config.build.assetsDir)}${hash}.json`, json)
    return hash
  }
  // The hash makes an edit to a body a change to the module, and so a hot update.
  return `?${await data.queryFor(page)}`
}

function listNamed(data: PublicData, name: string): { pages: Page[]; fields?: string[] } {
  if (name === 'pages') return { pages: data.pages() }
  if (name.startsWith('collections/')) return data.collection(name.slice('collections/'.length))
  const hint = suggest(name, ['collections/NAME', 'pages', 'pages/SOURCE', 'site'])
  throw new PagewrightError('unknown_source', `There is no module "${PREFIX}${name}".`, { hint })
}
