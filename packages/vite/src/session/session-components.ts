import type { Component, ComponentLoader, FinishedPage, Site } from '@pagewright/site'
import type { Rollup } from 'vite'

/** Components are compiled for the server in an environment of their own, apart from the app's SSR. */
export const COMPONENTS_ENVIRONMENT = 'pagewright'
export const COMPONENT_PREFIX = 'pagewright-component:'

/** What the rest of the plugin knows of `components/`, which only a site with that option loads. */
export interface SessionComponents extends ComponentLoader<Site> {
  /** Those that a page has used, by name. */
  readonly known: Map<string, Component>
  /** What components get when they import our modules. The session's own may be waiting for them. */
  site: Site | undefined
  /** Puts into the page at `output` the tags that its components need. */
  complete(html: string, output: string, base: string): string
  /** In a build: once the pages are rendered, and once the bundle is made. */
  emitIslands?(context: Rollup.PluginContext, pages: Iterable<FinishedPage>): void
  emitAssets?(context: Rollup.PluginContext, bundle: Rollup.OutputBundle): void
  close(): Promise<void>
}
