// What the site asks of a framework: on the server, and again in the browser for an island.

import type { Data } from '@pagewright/base/values'

export type Framework = 'react' | 'preact' | 'vue' | 'svelte' | 'solid'

/** When an island comes alive: the word after `client:`. */
export type Directive = 'load' | 'idle' | 'visible' | 'only'

/** A string is text. An island's tree is sent to the browser as JSON. */
export type RenderNode = string | StaticNode | ElementNode | ComponentNode

/** Finished HTML, which the framework renders as an empty `<pagewright-slot>` with this key. */
export interface StaticNode {
  slot: string
}

export interface ElementNode {
  element: string
  /** Named as the tree's framework names them. */
  props: Data
  children: RenderNode[]
}

export interface ComponentNode {
  /** An index into the tree's components. */
  component: number
  props: Data
  children: RenderNode[]
  /** The named slots. */
  slots?: Record<string, RenderNode[]>
}

/** What `providers` are told of the page. */
export interface PageInfo {
  /** With `base`. */
  url: string
  pathname: string
  title: string | undefined
  lang: string | undefined
}

export interface RenderRequest {
  /** Differs between the trees of a page. Frameworks start their generated ids with it. */
  id: string
  root: ComponentNode
  /** Set if the tree has a provider. */
  page?: PageInfo
}

/** The values that a tree's nodes refer to. */
export interface TreeModules<Component = unknown> {
  components: Component[]
  provider?: Component
}

export interface ServerContext {
  isIsland: boolean
  /** Reports what `task` logs to the console as warnings of this tree. Only its synchronous part counts. */
  watchConsole<Result>(task: () => Result): Result
}

export interface ServerOutput {
  html: string
  /** Tags for the page's head. */
  head?: string
  /** HTML to show elsewhere in the page, by the selector of its target. */
  portals?: Record<string, string>
}

export interface ServerAdapter<Component = unknown> {
  render(
    modules: TreeModules<Component>,
    request: RenderRequest,
    context: ServerContext,
  ): Promise<ServerOutput>
  /** The component by which a layout asks for an island. It renders a `<pagewright-tag>`. */
  Island: Component
  /** Makes the framework's own element, for JSX in a prop. Missing where there is no such thing. */
  createElement?(type: unknown, props: Data): unknown
}
