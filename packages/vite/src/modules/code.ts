import { posix } from 'node:path'
import {
  collectionNamed,
  combineErrors,
  CONCURRENCY,
  digest,
  type File,
  isPlainObject,
  listedPages,
  mapConcurrently,
  pageOf,
  PagewrightError,
  renderBody,
  type Site,
  type SiteCollection,
  suggest,
} from '@pagewright/core/internal'
import { IMPORTED_FLAG } from '../client/protocol.ts'
import type { Session } from '../session.ts'
import { PublicData, ROOT_TOKEN } from './public-data.ts'
import { serialize, serializeFields } from './serialize.ts'

export const PREFIX = 'virtual:pagewright/'
export const CLIENT_ID = '/@pagewright/client'
export const BODY_ENDPOINT = '@pagewright/body'
/** Becomes the way from a chunk up to the site's root, once the chunk has a name. */
export const DEPTH_TOKEN = '__PAGEWRIGHT_TO_ROOT__'

/**
 * Where `load()` gets a body. A browser fetches it: from the dev server, or as a data file, since
 * thousands of lazy chunks would slow the bundler. Anything else imports all of a list's at once.
 */
export type Delivery = 'server' | 'files' | 'module'

/** The code of the virtual module `PREFIX + name`. */
export async function moduleCode(
  session: Session,
  name: string,
  delivery: Delivery,
): Promise<string> {
  const site = await siteFor(session, name)
  const data = new PublicData(site)
  const header = [
    // It shows content faults in the overlay of an app's own pages.
    delivery === 'server' &&
      `import ${JSON.stringify(CLIENT_ID)}\nglobalThis.${IMPORTED_FLAG} = true`,
    data.prefix === ROOT_TOKEN &&
      `const rooted = (text) => text.replaceAll(${JSON.stringify(ROOT_TOKEN)}, new URL(/* @vite-ignore */ ${JSON.stringify(DEPTH_TOKEN)}, import.meta.url).pathname)`,
  ].filter(Boolean)
  return [...header, await exportsOf(session, site, data, name, delivery)].join('\n')
}

export async function siteFor(session: Session, name: string): Promise<Site> {
  let site = await session.site()
  // Only a crawl tells which pages routes make.
  const listsAll = name === 'pages' || name === 'bodies/pages'
  if (listsAll && site.providers.some(({ makesPages }) => makesPages)) {
    ;({ site } = await session.publication())
  }
  if (site.fatal) throw site.fatal
  if (!session.isLive && site.faults.all.length > 0) {
    throw combineErrors(site.faults.all, site.host.root)
  }
  return site
}

async function exportsOf(
  session: Session,
  site: Site,
  data: PublicData,
  name: string,
  delivery: Delivery,
): Promise<string> {
  if (name === 'site') return `export default ${serialize(publicSite(site, data))}`
  if (name.startsWith('pages/')) {
    const entry = entryNamed(site, data, name.slice('pages/'.length))
    return `export default ${serialize({ ...(await data.entry(entry)), ...(await data.body(entry)) })}`
  }
  if (name.startsWith('bodies/')) {
    const { files } = listNamed(site, data, name.slice('bodies/'.length))
    return `export default ${serialize(await mapConcurrently(files, CONCURRENCY, (file) => data.body(file)))}`
  }

  const { files, fields } = listNamed(site, data, name)
  const rows = await mapConcurrently([...files.entries()], CONCURRENCY, async ([index, file]) => {
    const key =
      delivery === 'module' ? index : await bodyAddress(session, site, data, file, delivery)
    return `{${serializeFields(await data.entry(file, fields))}load:body(${JSON.stringify(key)})}`
  })
  return `${loader(session, data, name, delivery)}\nexport default [\n${rows.join(',\n')}\n]`
}

export function publicSite(site: Site, data: PublicData): unknown {
  const { collections: _, ...metadata } = site.metadata
  return data.value({ metadata, data: site.data })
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

function bodyFolder(assetsDir: string): string {
  return posix.join(assetsDir, 'bodies/')
}

async function bodyAddress(
  session: Session,
  site: Site,
  data: PublicData,
  file: File,
  delivery: Delivery,
): Promise<string> {
  if (delivery === 'files') {
    const json = JSON.stringify(await data.body(file))
    const hash = digest(json, 12)
    session.bodyFiles.set(`${bodyFolder(session.config.build.assetsDir)}${hash}.json`, json)
    return hash
  }
  // The hash makes an edit to a body a change to the module, and so a hot update.
  const hash = await Promise.resolve()
    .then(() => renderBody(site, file))
    .then(
      ({ html }) => digest(html, 8),
      () => 'faulty',
    )
  const name = pageOf(file)?.entry === file ? 'source' : 'url'
  return `?${new URLSearchParams({ [name]: file[name], hash })}`
}

export function listNamed(
  site: Site,
  data: PublicData,
  name: string,
): { files: File[]; fields?: string[] } {
  if (name === 'pages') {
    const files = listedPages(site).map(({ file }) => file)
    return {
      files: files.filter((file) => pageOf(file) && !pageOf(file)!.fault && data.isVisible(file)),
    }
  }
  if (!name.startsWith('collections/')) {
    const hint = suggest(name, ['collections/NAME', 'pages', 'pages/SOURCE', 'site'])
    throw new PagewrightError('unknown_source', `There is no module "${PREFIX}${name}".`, { hint })
  }
  const collection = name.slice('collections/'.length)
  const files = collectionNamed(site, collection).filter((file) => data.isVisible(file))
  return { files, fields: settingsNamed(site, collection).fields }
}

export function settingsNamed(site: Site, collection: string): SiteCollection {
  const given = Object.entries(site.options.collections ?? {}).find(
    ([name]) => name === collection,
  )?.[1]
  return isPlainObject(given) ? given : {}
}

function entryNamed(site: Site, data: PublicData, source: string): File {
  const entry = site.sources.get(source.normalize('NFC'))
  const page = entry && pageOf(entry)
  if (page?.fault) throw page.fault
  if (page && data.isVisible(entry)) return entry
  const isDraft = page || site.drafts.has(source)
  throw new PagewrightError(
    'unknown_source',
    `"${source}" is ${isDraft ? 'a draft' : 'not a page in the content folder'}.`,
    {
      hint: isDraft
        ? 'Publish it, or set the option `drafts: true`.'
        : suggest(
            source,
            site.entries.map((known) => known.source),
          ),
    },
  )
}
