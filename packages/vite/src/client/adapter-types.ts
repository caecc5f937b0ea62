/** What the site asks of a component, on the server and again in the browser. */
export interface RenderRequest {
  props: Record<string, unknown>
  id: string
  children?: { text?: string }
}

export type RenderOnServer<Component> = (
  component: Component,
  request: RenderRequest,
) => Promise<{ html: string; head?: string }>

/** Resolves once the component is alive, to the way to end that. */
export type Mount<Component> = (
  component: Component,
  request: RenderRequest,
  element: HTMLElement,
  hasMarkup: boolean,
) => Promise<() => void>
