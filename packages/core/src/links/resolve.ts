import { dirname, join, posix, relative, resolve } from 'node:path'
import { isInside, toPosix } from '../base/paths.ts'
import { decodePath, encodePath, hasFileType } from '../model/address.ts'
import { findOutput, type Site } from '../model/site.ts'
import { statIfPresent } from '../source/list-files.ts'

/** A reference within the site. */
export interface Reference {
  /** Decoded. Empty for a reference to the page itself. */
  path: string
  /** The query and the fragment, as written. */
  suffix: string
}

/** Scripts and styles, in the languages that Vite knows. */
export const IS_CODE = /\.(?:[cm]?[jt]sx?|css|less|s[ac]ss|styl|pcss|vue|svelte)$/

const SOURCE_ENDINGS = [
  '.md',
  '.markdown',
  '.njk',
  '.html',
  '.ejs',
  '.njk.md',
  '/index.md',
  '/index.njk',
  '/index.html',
  '/index.ejs',
]

/** Nothing for a reference to another site, or with a scheme such as `mailto:`. */
export function parseReference(url: string): Reference | undefined {
  const text = url.trim()
  if (/^(?:[a-z][a-z\d+.-]*:(?!\\|%5C)|\/\/)/i.test(text)) return undefined
  const end = text.search(/[?#]/)
  const path = decodePath(end < 0 ? text : text.slice(0, end)).replaceAll('\\', '/')
  return { path, suffix: end < 0 ? '' : text.slice(end) }
}

export function formatReference({ path, suffix }: Reference): string {
  return encodePath(path) + suffix
}

/**
 * The path from the site's root that `path` means when it is written in the source `from`. A
 * source stands for its page, and a file elsewhere in the project for its path from Vite's root.
 */
export function resolvePath(site: Site, path: string, from: string): string {
  if (path.startsWith('/')) return resolveRootPath(site, path)
  const file = resolve(site.contentDir, posix.dirname(from), path)
  const slash = /(?:^|\/)\.{0,2}$/.test(path) ? '/' : ''
  const below = (directory: string): string =>
    posix.join('/', toPosix(relative(directory, file)), slash)

  if (isInside(file, site.contentDir)) {
    return addressOfSource(site, below(site.contentDir)) ?? below(site.contentDir)
  }
  return projectPath(site, file) ?? posix.join('/', posix.dirname(from), path, slash)
}

function resolveRootPath(site: Site, written: string): string {
  const path = /\/\.|\/\//.test(written) ? posix.normalize(written) : written
  if (findOutput(site, path)) return path
  const { base } = site.host
  // The author added `base` already, perhaps by way of `env.BASE_URL`.
  const bare =
    base.length > 1 && path.startsWith(decodePath(base))
      ? path.slice(decodePath(base).length - 1)
      : undefined
  if (bare && (findOutput(site, bare) || projectFile(site, bare))) return bare
  return addressOfSource(site, path) ?? path
}

function addressOfSource(site: Site, path: string): string | undefined {
  const name = path.slice(1).replace(/\/$/, '')
  let file = site.sources.get(name)
  for (const ending of SOURCE_ENDINGS) {
    file ??= site.sources.get(name ? name + ending : ending.slice(1))
  }
  return typeof file?.url === 'string' ? decodePath(file.url) : undefined
}

/** For a file on disk outside the content folder. */
function projectPath(site: Site, file: string): string | undefined {
  if (!statIfPresent(file)?.isFile()) return undefined
  const parent = [site.host.publicDir, site.host.root].find(
    (directory) => directory && isInside(file, directory),
  )
  return parent && `/${toPosix(relative(parent, file))}`
}

/** For a relative reference that a layout makes to a file beside it, or anywhere in the project. */
export function resolveFromLayouts(
  site: Site,
  path: string,
  written: string,
  endings = [''],
): string | undefined {
  for (const layout of site.templates.library.layouts.files.values()) {
    const candidates = endings.map((ending) =>
      projectPath(site, resolve(dirname(layout.file), path + ending)),
    )
    const found = candidates.find(Boolean)
    if (found && layout.bytes().includes(written)) return found
  }
  return undefined
}

/** The file that a path from Vite's root names, if it is one that a page may take into the bundle. */
export function projectFile(site: Site, path: string): string | undefined {
  const file = join(site.host.root, path)
  const isPrivate =
    /\/\./.test(path) || !isInside(file, site.host.root) || isInside(file, site.dataDir)
  if (isPrivate || (!hasFileType(path) && !IS_CODE.test(path))) return undefined
  // Of the content folder, only what is published anyway: no draft, and no `_` file.
  if (
    isInside(file, site.contentDir) &&
    !Object.hasOwn(site.files, toPosix(relative(site.contentDir, file)))
  ) {
    return undefined
  }
  return statIfPresent(file)?.isFile() ? file : undefined
}

/** The address under which a project file is published, or `path` if it names none. */
export function bundleIfAsset(site: Site, path: string): string {
  const file = !site.bundled.has(path) && !findOutput(site, path) && projectFile(site, path)
  if (!file) return path
  const address = site.host.bundleAsset(file)
  site.bundled.add(address)
  return address
}

/** The site's full address, with `base` and a last slash. Nothing if `metadata.url` is not set. */
export function siteUrl(site: Site): string | undefined {
  if (!site.metadata.url) return undefined
  const { origin, pathname } = new URL(site.metadata.url)
  const { base } = site.host
  return origin + (base === '/' || base === './' ? pathname.replace(/\/?$/, '/') : base)
}
