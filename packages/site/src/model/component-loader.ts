import type { ErrorDetails } from '@pagewright/base/errors'
import type { MaybePromise } from '@pagewright/base/tasks'
import type { Data } from '@pagewright/base/values'

export interface Component {
  /** Its tag, and the export that is tried before the default one. */
  name: string
  file: string
}

export interface ComponentRequest {
  props: Data
  /** Tells it from the others on the page: for `useId`, and for its slot. */
  id: string
  /** Its children are a `<pagewright-slot>`, unless they are `text` and the framework takes that. */
  children?: { text?: string }
}

export interface LoadedComponent {
  render(request: ComponentRequest): MaybePromise<{ html: string; head?: string }>
  /** The path from the site's root of an asset that it imports, given the address that it prints. */
  assetAt(url: string): string | undefined
}

/** Compiles and runs the app's components. `State` is the site that they may import. */
export interface ComponentLoader<State = unknown> {
  /** `likely` gives others that are worth compiling along with it. */
  load(component: Component, likely: () => Component[], site: State): Promise<LoadedComponent>
  /** For an island, which may never be loaded on the server. */
  offer(component: Component): void
  /** Where in the user's code an error from `load` or `render` arose. */
  locate(error: unknown): ErrorDetails
  /** Returns whether a component that has been loaded depends on the changed file. */
  notice(file: string): boolean
}
