import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Data } from '../base/records.ts'
import type { Heading } from '../html/outline.ts'
import type { MarkdownEngineOptions } from '../markdown/types.ts'
import type { Patterns } from '../pipeline/match.ts'
import type { File, PluginList } from '../pipeline/types.ts'
import type { NunjucksOptions } from '../templates/types.ts'

/** The options of the Vite plugin. */
export interface Options {
  /**
   * The folder of pages, from Vite's root.
   * @default 'content'
   */
  content?: string
  /**
   * The folder of layouts, includes and views.
   * @default 'layouts'
   */
  layouts?: string
  /**
   * The folder of YAML, JSON and TOML files that templates see as `data`.
   * @default 'data'
   */
  data?: string
  /** Values that every template sees, by their own names and as `site`. */
  metadata?: {
    /** The site's origin, as `https://example.com`. Feeds and the sitemap need it. */
    url?: string
    [key: string]: unknown
  }
  /** Ordered lists of entries, by name: a glob, or the settings. */
  collections?: Record<string, Patterns | SiteCollection>
  /** Front matter for files that lack it. */
  defaults?: DefaultsSet | DefaultsSet[]
  /**
   * Whether files with `draft: true` exist at all.
   * @default true in dev, false in a build
   */
  drafts?: boolean
  markdown?: MarkdownEngineOptions & {
    /**
     * Whether Markdown is also a Nunjucks template. Code spans and fences never are.
     * @default false
     */
    templates?: boolean
  }
  nunjucks?: NunjucksOptions
  /** Plugins on Metalsmith's contract. */
  plugins?: {
    /** Sees the sources, by their paths in `content`. */
    beforeMarkdown?: PluginList[]
    /** Sees bodies as HTML, by their output paths. */
    beforeLayouts?: PluginList[]
    /** Sees whole pages. In dev, this makes every edit render every page. */
    afterLayouts?: PluginList[]
  }
  /** Makes pages by code. */
  pages?: (site: PagesApi) => unknown
  links?: {
    /**
     * What a broken internal link does to a build.
     * @default 'warn'
     */
    check?: 'warn' | 'error' | 'off'
    /** Globs of addresses not to check, such as the routes of a client-side app. */
    ignore?: Patterns
  }
  feeds?: FeedOptions[]
  /**
   * Writes `sitemap.xml`.
   * @default false
   */
  sitemap?: boolean
  /**
   * Makes images responsive with sharp, which must be installed.
   * @default false
   */
  images?: boolean | ImageOptions
  /**
   * Pages that go through Vite whole, for other Vite plugins that must see their text: `true`, or
   * globs of output paths. It costs some milliseconds a page.
   * @default false
   */
  wholePages?: boolean | Patterns
}

export interface CollectionOptions {
  /** Files that belong to it, besides those that name it in `collection`. */
  pattern?: Patterns
  /**
   * A key path, or a comparator. Entries without the key come last, and ties go by path.
   * @default 'date'
   */
  sortBy?: string | ((a: any, b: any) => number)
  /** @default false */
  reverse?: boolean
  /** Keeps the entries for which it returns true. */
  filter?: (entry: any) => unknown
  /** The most entries to keep, after sorting and filtering. */
  limit?: number
  /**
   * Whether entries get `previous`, `next` and `neighbors`.
   * @default true
   */
  refer?: boolean
  /** Becomes the list's `metadata`: an object, or the path of a JSON or YAML file. */
  metadata?: Data | string
}

export interface SiteCollection extends CollectionOptions {
  /** Checks the front matter. Its output is merged over it. */
  schema?: StandardSchemaV1
  /** For entries with no `permalink` of their own. */
  permalink?: string | false
  /** For entries with no `layout` of their own. */
  layout?: string | false
  /** The only fields that front-end code gets, besides `url`. May name `excerpt` and `headings`. */
  fields?: string[]
}

export interface DefaultsSet {
  /** @default '**' */
  pattern?: Patterns
  /** By key or key path. A function computes the value from `(file, metadata)`. */
  defaults?: Record<string, ((file: File, metadata: Record<string, any>) => unknown) | {} | null>
  /** @default 'keep' */
  strategy?: 'keep' | 'overwrite'
}

export interface FeedOptions {
  collection: string
  /** @default 'feed.xml' */
  path?: string
  /** @default 'json' for a path that ends in `.json`, 'rss' for one that says `rss`, else 'atom' */
  format?: 'atom' | 'rss' | 'json'
  /** How many of the newest entries it holds. @default all */
  limit?: number
  /** @default metadata.title */
  title?: string
}

export interface ImageOptions {
  /** @default [480, 960, 1440, 1920] */
  widths?: number[]
  /** Offered before the image's own format. @default ['avif', 'webp'] */
  formats?: ('avif' | 'webp' | 'jpeg' | 'png')[]
  /** The `sizes` attribute. @default the window's width, up to the image's own */
  sizes?: string
}

/** A page's source: its front matter, and what Pagewright adds. */
export interface Entry {
  /** Its address, without Vite's `base`. Missing if it has no page. */
  url?: string
  /** Its path in the content folder. */
  source: string
  name: string
  slug: string
  /** Its HTML, without a layout. */
  content: string
  headings: Heading[]
  excerpt: string
  frontMatter: Data
  [field: string]: any
}

export interface GenerateOptions {
  /** Globs of sources, or entries. */
  source: string | Entry | (string | Entry)[]
  /** An output path or address with `:key` parts. */
  dest: string
  locals?: Data
  /** How many of `locals.items` go on a page. */
  paginate?: number
}

export interface RouteRequest {
  path: string
  params: Record<string, any>
  /** The same as `params`. */
  parameters: Record<string, any>
}

/** A handler calls one of these, at once or later. */
export interface RouteResponse {
  /** Renders a template from the layouts folder. */
  view(name: string, locals?: object): void
  json(value: unknown): void
  send(body: string | Uint8Array): void
  redirect(address: string): void
  /** Makes no page, so that a link here is broken. */
  notFound(): void
  error(error: unknown): void
}

export type RouteHandler = (request: RouteRequest, response: RouteResponse) => unknown

/** What `pages(site)` is given. */
export interface PagesApi {
  /** The entries whose sources match, in order of path. */
  files(patterns: Patterns): Entry[]
  readonly collections: Record<string, Entry[]>
  readonly data: Record<string, any>
  readonly metadata: Record<string, any>
  /** Seen by every template. */
  locals: Record<string, any>
  /** Publishes sources at `dest`, and no longer at their own addresses. */
  generate(options: GenerateOptions): void
  /** Adds a route. Its pages are made when something links to them. */
  get(pattern: string, handler: RouteHandler): void
  get(pattern: string, options: { defaults?: Data }, handler: RouteHandler): void
  /** Addresses to make although nothing links to them. */
  initialPaths(paths: string[]): void
}
