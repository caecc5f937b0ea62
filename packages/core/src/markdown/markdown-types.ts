import type { Heading } from '@pagewright/base/html'
import type { MaybePromise } from '@pagewright/base/tasks'
import type { PluggableList } from 'unified'
import type { Document } from '../source/document.ts'

/** Shiki's options for `codeToHtml`, such as `theme`, `themes` and `transformers`. */
export interface HighlightOptions {
  theme?: string | object
  themes?: Record<string, string | object>
  /** Further grammars, or languages to load ahead of use. */
  langs?: (string | object)[]
  /** Other names for languages, as `{ console: 'shell' }`. */
  langAlias?: Record<string, string>
  /** Leaves code plain while Shiki is not installed. */
  optional?: boolean
  [option: string]: unknown
}

export interface MarkdownEngineOptions {
  /** remark plugins: `[plugin, [pluginWithOptions, options]]`. */
  remarkPlugins?: PluggableList
  /** rehype plugins, which run after headings have their ids. */
  rehypePlugins?: PluggableList
  /**
   * `'auto'` uses the native parser unless a plugin adds syntax. `'remark'` never does.
   * @default 'auto'
   */
  parser?: 'auto' | 'remark'
  /**
   * Highlights code blocks with Shiki, which must be installed.
   * @default false
   */
  highlight?: boolean | HighlightOptions
  /**
   * GitHub's `> [!NOTE]`, `TIP`, `IMPORTANT`, `WARNING` and `CAUTION`.
   * @default false
   */
  callouts?: boolean
  /**
   * `{#id .class key=value}` after a heading, a paragraph, a link and the like.
   * @default false
   */
  attributes?: boolean
  /**
   * Curly quotes, dashes and ellipses, outside code.
   * @default false
   */
  typography?: boolean
  /**
   * Whether results from remark's parser are kept between builds. Turn it off if a plugin reads
   * other files.
   * @default true
   */
  cache?: boolean
}

export interface Rendered {
  html: string
  headings: Heading[]
}

export type Render = (markdown: string, document: Document) => MaybePromise<Rendered>
