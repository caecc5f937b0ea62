import type { MaybePromise } from '../base/maybe-promise.ts'
import { type Data, setOwn } from '../base/records.ts'
import type { FaultList } from '../errors/combine.ts'
import { displayPath, PagewrightError } from '../errors/error.ts'
import type { MarkdownEngine } from '../markdown/engine.ts'
import { originOf } from '../pipeline/files.ts'
import type { File, Files } from '../pipeline/types.ts'
import type { Templates } from '../templates/templates.ts'
import type { Template } from '../templates/types.ts'
import { candidatesFor, urlOf } from './address.ts'
import type { Options } from './options.ts'

/** What the site needs from the program around it, which is Vite. */
export interface Host {
  root: string
  /** A path such as `/` or `/blog/`, or `./` for relative links. */
  base: string
  publicDir?: string
  outDir: string
  cacheDir: string
  isDev: boolean
  /** Public variables, which templates see as `env`. */
  env: Data
  /** The app's own HTML files, from the root. */
  appPages(): string[]
  /** Takes a project file into the bundle, and gives its path from the site's root. */
  bundleAsset(file: string): string
  /** Loads a module of the user's, which may be TypeScript. */
  importModule(file: string): Promise<{ module: any; dependencies: string[] }>
  log(...values: unknown[]): void
  /** Changes when the configuration or the installed packages do. */
  configVersion(): string
}

export interface Output {
  path: string
  file: File
}

/** Makes files that exist only once something asks for them: route pages and resized images. */
export interface Provider {
  /** For messages, as `the route /people/:id`. */
  name: string
  /** Takes a decoded path from the site's root. The maker that it gives may still find nothing. */
  match(path: string): (() => Promise<Output | undefined>) | undefined
  /** Whether a path with no file type is a page of this provider's. */
  makesPages?: boolean
}

/** An address that must exist, because `url()` or `initialPaths` named it. */
export interface Demand {
  path: string
  /** As its author wrote it. */
  href: string
  from?: File
  /** A route's own first address, which the route may decline. */
  isOptional?: boolean
}

/** One state of the sources, on its way to being a site. An edit makes a new one. */
export interface Site {
  readonly options: Options
  readonly host: Host
  readonly contentDir: string
  readonly dataDir: string
  readonly templates: Templates
  readonly markdown: MarkdownEngine

  /** By source path at first, and by output path once pages have addresses. */
  readonly files: Files
  /** The sources that are or could be pages, in order of path. */
  entries: File[]
  /** Every source, copied files included, by its path in the content folder. */
  readonly sources: Map<string, File>
  /** The sources that were left out as drafts. */
  readonly drafts: Map<string, File>
  /** Output paths that belong to the public folder or the app, each with its file. */
  readonly reserved: Map<string, string>

  readonly metadata: Record<string, any>
  readonly data: Data
  collections: Record<string, File[]>
  /** Seen by every template. */
  readonly locals: Data

  /** The layouts found so far, by the name of the innermost. */
  readonly layoutChains: Map<string, Template[]>

  readonly providers: Provider[]
  readonly demands: Demand[]
  /** The addresses of what has been handed to Vite. */
  readonly bundled: Set<string>
  /** Applied to each page, and to each body that front-end code loads. */
  readonly transforms: ((html: string, file: File) => MaybePromise<string>)[]

  readonly faults: FaultList
  readonly warnings: PagewrightError[]
  /** Addresses whose provider failed. That is reported, and the links to them need not be. */
  readonly failed: Set<string>
  /** Address patterns, with `*` or `:key`, whose pages a fault has kept from being made. */
  readonly failedPatterns: [pattern: string, fault: PagewrightError][]
  /** A fault that leaves no page trustworthy, such as a plugin's. */
  fatal?: PagewrightError
}

/** The output path that answers a decoded path from the site's root. */
export function findOutput(site: Site, path: string): string | undefined {
  return candidatesFor(path).find(
    (name) => Object.hasOwn(site.files, name) || site.reserved.has(name),
  )
}

export function findProvider(site: Site, path: string): Provider | undefined {
  return site.providers.find((provider) => provider.match(path))
}

export function addOutput(site: Site, path: string, file: File): void {
  if (Object.hasOwn(site.files, path)) throw conflict(path, site.files[path]!, file, site.host.root)
  setOwn(site.files, path, file)
}

/** How a message refers to whatever made a file. */
export function describeSource(file: File | string, root: string): string {
  if (typeof file === 'string') return displayPath(file, root)
  const origin = originOf(file)
  return origin?.label ?? (origin?.file ? displayPath(origin.file, root) : 'a plugin')
}

export function conflict(
  path: string,
  first: File | string,
  second: File,
  root: string,
  reason = 'are both written to',
): PagewrightError {
  const [a, b] = [describeSource(first, root), describeSource(second, root)]
  const message =
    a === b ? `Two pages from ${a} ${reason} ${path}.` : `${a} and ${b} ${reason} ${path}.`
  return new PagewrightError('output_conflict', message, {
    file: originOf(second)?.file,
    hint: `Only one can be at ${urlOf(path)}. Rename the other, or give it a \`slug\` or \`permalink\`.`,
  })
}
