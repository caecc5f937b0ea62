import type { RenderNode, RenderRequest, TreeModules } from '@pagewright/site'

type CreateElement<Component, Node> = (
  type: Component | string,
  props: object,
  ...children: (Node | string)[]
) => Node

/** The elements of a tree, for React and Preact. Both sides must make the same, or generated ids differ. */
export function createJsxTree<Component, Node>(
  create: CreateElement<Component, Node>,
  Fragment: Component,
  { components, provider }: TreeModules<Component>,
  { root, page }: RenderRequest,
  slotProps: object = {},
): Node | string {
  const all = (nodes: RenderNode[]): (Node | string)[] => nodes.map(convert)
  function convert(node: RenderNode): Node | string {
    if (typeof node === 'string') return node
    if ('slot' in node) return create('pagewright-slot', { 'data-for': node.slot, ...slotProps })
    if ('element' in node) return create(node.element, node.props, ...all(node.children))
    const props = { ...node.props }
    for (const [name, nodes] of Object.entries(node.slots ?? {})) {
      props[name] = nodes.length === 1 ? all(nodes)[0] : create(Fragment, {}, ...all(nodes))
    }
    return create(components[node.component]!, props, ...all(node.children))
  }
  return provider ? create(provider, { page }, convert(root)) : convert(root)
}
