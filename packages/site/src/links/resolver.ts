import { dirname, join, posix, relative, resolve } from 'node:path'
import { decodePath, hasFileType } from '@pagewright/base/address'
import { statIfPresent } from '@pagewright/base/disk'
import { PagewrightError } from '@pagewright/base/errors'
import { isInside, toPosix } from '@pagewright/base/paths'
import type { SiteState } from '../model/state.ts'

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

type Known = Pick<SiteState, 'host' | 'folders' | 'catalog' | 'outputs' | 'scope'>

/** Says what a reference means in one state of a site. It changes nothing but `bundled`. */
export class Resolver {
  /** The addresses of what has been handed to Vite. */
  readonly bundled = new Set<string>()
  readonly #site: Known
  /** The address of each project file that has been bundled, which takes a read and a hash. */
  readonly #assets = new Map<string, string>()

  constructor(site: Known) {
    this.#site = site
  }

  /** The site's full address, with `base` and a last slash. Nothing if `metadata.url` is not set. */
  get siteUrl(): string | undefined {
    const { scope, host } = this.#site
    if (!scope.metadata.url) return undefined
    const { origin, pathname } = new URL(scope.metadata.url)
    return (
      origin + (host.base === '/' || host.base === './' ? pathname.replace(/\/?$/, '/') : host.base)
    )
  }

  requireSiteUrl(user: string): string {
    if (this.siteUrl) return this.siteUrl
    throw new PagewrightError('invalid_option', `${user} needs metadata.url, which is not set.`, {
      hint: "Give the site's origin: pagewright({ metadata: { url: 'https://example.com' } }).",
    })
  }

  /**
   * The path from the site's root that `path` means when it is written in the source `from`. A
   * source stands for its page, and a file elsewhere in the project for its path from Vite's root.
   */
  resolve(path: string, from: string): string {
    if (path.startsWith('/')) return this.#resolveRooted(path)
    const { directory } = this.#site.folders.content
    const file = resolve(directory, posix.dirname(from), path)
    const slash = /(?:^|\/)\.{0,2}$/.test(path) ? '/' : ''
    if (!isInside(file, directory)) {
      return this.#projectPath(file) ?? posix.join('/', posix.dirname(from), path, slash)
    }
    const inContent = posix.join('/', toPosix(relative(directory, file)), slash)
    return this.#addressOfSource(inContent) ?? inContent
  }

  /** For a relative reference that a layout makes to a file beside it, or anywhere in the project. */
  resolveFromLayouts(path: string, written: string, endings = ['']): string | undefined {
    for (const layout of this.#site.folders.layouts.files.values()) {
      const found = endings
        .map((ending) => this.#projectPath(resolve(dirname(layout.file), path + ending)))
        .find(Boolean)
      if (found && layout.bytes().includes(written)) return found
    }
    return undefined
  }

  /** The file that a path from Vite's root names, if it is one that a page may take into the bundle. */
  projectFile(path: string): string | undefined {
    const { host, folders, outputs } = this.#site
    const file = join(host.root, path)
    const isPrivate =
      /\/\./.test(path) || !isInside(file, host.root) || isInside(file, folders.data.directory)
    if (isPrivate || (!hasFileType(path) && !IS_CODE.test(path))) return undefined
    // Of the content folder, only what is published anyway: no draft, and no `_` file.
    if (isInside(file, folders.content.directory) && !outputs.get(folders.content.nameOf(file))) {
      return undefined
    }
    return statIfPresent(file)?.isFile() ? file : undefined
  }

  /** The address under which a project file is published, or `path` if it names none. */
  bundleIfAsset(path: string): string {
    const { host, outputs } = this.#site
    if (this.bundled.has(path) || outputs.find(path)) return path
    let address = this.#assets.get(path)
    if (address) return address
    const file = this.projectFile(path)
    if (!file) return path
    this.#assets.set(path, (address = host.bundleAsset(file)))
    this.bundled.add(address)
    return address
  }

  #resolveRooted(written: string): string {
    const { host, outputs } = this.#site
    const path = /\/\.|\/\//.test(written) ? posix.normalize(written) : written
    if (outputs.find(path)) return path
    // The author added `base` already, perhaps by way of `env.BASE_URL`.
    const base = decodePath(host.base)
    const bare = base.length > 1 && path.startsWith(base) ? path.slice(base.length - 1) : undefined
    if (bare && (outputs.find(bare) || this.projectFile(bare))) return bare
    return this.#addressOfSource(path) ?? path
  }

  #addressOfSource(path: string): string | undefined {
    const { sources } = this.#site.catalog
    const name = path.slice(1).replace(/\/$/, '')
    let file = sources.get(name)
    for (const ending of SOURCE_ENDINGS) {
      file ??= sources.get(name ? name + ending : ending.slice(1))
    }
    return typeof file?.url === 'string' ? decodePath(file.url) : undefined
  }

  /** For a file on disk outside the content folder. */
  #projectPath(file: string): string | undefined {
    if (!statIfPresent(file)?.isFile()) return undefined
    const { publicDir, root } = this.#site.host
    const parent = [publicDir, root].find((directory) => directory && isInside(file, directory))
    return parent && `/${toPosix(relative(parent, file))}`
  }
}

/** What links are resolved against. */
export type Linking = Pick<SiteState, 'host' | 'folders' | 'outputs'> & { resolver: Resolver }
