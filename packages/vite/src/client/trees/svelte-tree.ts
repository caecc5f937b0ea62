import type { RenderRequest, TreeModules } from '@pagewright/site'

/** The props of `Tree.svelte` for a tree. The provider becomes one more node, around the root. */
export function svelteTreeProps(
  { components, provider }: TreeModules,
  { root, page }: RenderRequest,
): Record<string, unknown> {
  const wrapped = { component: components.length, props: { page }, children: [root] }
  return { node: provider ? wrapped : root, components: [...components, provider] }
}
