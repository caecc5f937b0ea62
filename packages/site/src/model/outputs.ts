import { candidatesFor, isHtmlPath } from '@pagewright/base/address'
import { setOwn } from '@pagewright/base/values'
import { conflict, type File, type Files } from '@pagewright/core/parts'
import { pageOf } from './page.ts'
import { isRedirect } from './redirect.ts'

export interface Output {
  path: string
  file: File
}

/** Makes files that exist only once something asks for them: route pages and resized images. */
export interface Route {
  /** For messages, as `the route /people/:id`. */
  name: string
  /** Takes a decoded path from the site's root. The maker that it gives may still find nothing. */
  match(path: string): (() => Promise<Output | undefined>) | undefined
  /** Whether a path with no file type is a page of this provider's. */
  makesPages?: boolean
}

/** Makes files from the finished pages, as a search index is made. */
export type PostProcessor = (pages: (Output & { html: string })[]) => Promise<Output[]>

/** An address that must exist, because `url()` or `initialPaths` named it. */
export interface RequiredAddress {
  path: string
  /** As its author wrote it. */
  href: string
  from?: File
  /** A route's own first address, which the route may decline. */
  isOptional?: boolean
}

export function isNotFoundPage(path: string): boolean {
  return /(?:^|\/)404\.html$|^404\/index\.html$/.test(path)
}

/** What the site publishes, by output path. */
export class Outputs {
  /** By source path at first, and by output path once pages have addresses. */
  readonly files: Files = {}
  /** Output paths that belong to the public folder or the app, each with its file. */
  readonly reserved = new Map<string, string>()
  /** The entries that have addresses and no files, because the app renders them. */
  readonly leftToApp = new Map<string, File>()
  readonly routes: Route[] = []
  readonly postProcessors: PostProcessor[] = []
  readonly required: RequiredAddress[] = []
  readonly #root: string

  constructor(root: string) {
    this.#root = root
  }

  /** One of our own files, rather than a reserved one. */
  get(path: string): File | undefined {
    return Object.hasOwn(this.files, path) ? this.files[path] : undefined
  }

  /** The output path that answers a decoded path from the site's root. */
  find(path: string): string | undefined {
    return candidatesFor(path).find(
      (name) =>
        Object.hasOwn(this.files, name) || this.reserved.has(name) || this.leftToApp.has(name),
    )
  }

  routeFor(path: string): Route | undefined {
    return this.routes.find((route) => route.match(path))
  }

  /** Whether some pages are known only by following links. */
  get needsCrawl(): boolean {
    return this.routes.some((route) => route.makesPages)
  }

  /** The HTML pages that visitors are meant to find. */
  listedPages(): Output[] {
    const written = Object.keys(this.files).filter(
      (path) => isHtmlPath(path) && !isRedirect(this.files[path]!),
    )
    return [...written, ...this.leftToApp.keys()]
      .sort()
      .map((path) => ({ path, file: this.get(path) ?? this.leftToApp.get(path)! }))
  }

  add(path: string, file: File): void {
    const rival = this.get(path) ?? this.leftToApp.get(path)
    if (rival) throw conflict(path, rival, file, this.#root)
    setOwn(this.files, path, file)
  }

  /** Takes a source off its own address, because it is about to be published elsewhere. */
  withdraw(entry: File): void {
    const page = pageOf(entry)!
    if (page.key === undefined) return
    if (this.files[page.key] === entry) delete this.files[page.key]
    if (this.leftToApp.get(page.key) === entry) this.leftToApp.delete(page.key)
    page.key = undefined
    delete entry.url
  }
}
