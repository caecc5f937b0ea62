export interface IslandRequest {
  name?: unknown
  client?: unknown
  props?: unknown
}

/** A layout's `<Island>` renders this element, which the site then reads. `Island.svelte` writes the same. */
export const ISLAND_ELEMENT = 'pagewright-tag'

export function islandAttributes({ name, client, props }: IslandRequest): Record<string, string> {
  return { 'data-tag': JSON.stringify({ name, client, props }) }
}
