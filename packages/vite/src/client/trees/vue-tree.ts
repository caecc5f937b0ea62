import type { RenderNode, RenderRequest, TreeModules } from '@pagewright/site'
import { type App, type Component, createTextVNode, h, Suspense, type VNode } from 'vue'

/** The app for a tree, once its provider has set it up. Suspense lets `setup` be asynchronous. */
export async function createVueApp(
  create: (root: Component) => App,
  { components, provider }: TreeModules<Component>,
  { id, root, page }: RenderRequest,
  onResolve?: () => void,
): Promise<App> {
  function convert(node: RenderNode): VNode {
    if (typeof node === 'string') return createTextVNode(node)
    if ('slot' in node) return h('pagewright-slot', { 'data-for': node.slot })
    if ('element' in node) return h(node.element, node.props, node.children.map(convert))
    const filled = { ...node.slots, ...(node.children.length > 0 && { default: node.children }) }
    const slots = Object.entries(filled).map(([name, nodes]) => [name, () => nodes.map(convert)])
    return h(components[node.component]!, node.props, Object.fromEntries(slots))
  }
  const app = create({ render: () => h(Suspense, { onResolve }, { default: () => convert(root) }) })
  app.config.idPrefix = id
  await (provider as ((app: App, page: unknown) => unknown) | undefined)?.(app, page)
  return app
}
