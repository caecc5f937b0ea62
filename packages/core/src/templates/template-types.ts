import type { Data } from '@pagewright/base/values'
import type { Document } from '../source/document.ts'

export interface Template {
  document: Document
  /** What is run: the document's body, or something made from it with the same lines. */
  code: string
  /** A `component` is a layout that a site renders itself. It is always the last of its chain. */
  engine: 'nunjucks' | 'ejs' | 'component'
}

/** Lists the keys of an object that hold HTML, or functions that give it. They are not escaped. */
export const HTML_KEYS: unique symbol = Symbol('html keys')

export type Variables = Data & { [HTML_KEYS]?: readonly string[] }

export interface NunjucksOptions {
  /** Filters, as `{ shout: (text) => text.toUpperCase() }`. */
  filters?: Record<string, (...values: any[]) => unknown>
  /** Values and functions that every template sees. */
  globals?: Record<string, unknown>
  /** Called once with Nunjucks' `Environment`, to add extensions or asynchronous filters. */
  configure?: (env: any) => void
}

/** What a site's filter is called on. */
export interface FilterCaller {
  /** The variables of the template. An imported macro has none. */
  ctx?: Variables
  /** The variables of the page that is being rendered. */
  variables?: Variables
}

/** Given for a site, whose pages bring the helpers `url`, `relative`, `absolute` and `render`. */
export interface SiteSettings {
  timeZone?: string
  /** Called on a `FilterCaller`. */
  filters?: Record<string, (...values: any[]) => unknown>
}
