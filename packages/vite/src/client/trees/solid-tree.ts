import type { RenderNode, RenderRequest, TreeModules } from '@pagewright/site'
import { type Component, createComponent, type JSX } from 'solid-js'
import { Dynamic, isServer } from 'solid-js/web'

export type SolidComponent = Component<Record<string, unknown>>

/** In the browser, Solid would set a property of a custom element. */
const SLOT_KEY = isServer ? 'data-for' : 'attr:data-for'

/** Solid makes children when they are read, inside their parent's context, so they are getters. */
export function createSolidTree(
  { components, provider }: TreeModules<SolidComponent>,
  { root, page }: RenderRequest,
): JSX.Element {
  function withChildren(
    props: object,
    lists: Record<string, RenderNode[]>,
  ): Record<string, unknown> {
    const result = { ...props }
    for (const [name, nodes] of Object.entries(lists)) {
      const get = (): JSX.Element =>
        nodes.length === 1 ? nodes.map(convert)[0] : nodes.map(convert)
      if (nodes.length > 0) {
        Object.defineProperty(result, name, { get, enumerable: true, configurable: true })
      }
    }
    return result
  }
  function convert(node: RenderNode): JSX.Element {
    if (typeof node === 'string') return node
    const dynamic = Dynamic as SolidComponent
    if ('slot' in node) {
      return createComponent(dynamic, { component: 'pagewright-slot', [SLOT_KEY]: node.slot })
    }
    const { props, children } = node
    return 'element' in node
      ? createComponent(dynamic, withChildren({ ...props, component: node.element }, { children }))
      : createComponent(
          components[node.component]!,
          withChildren(props, { ...node.slots, children }),
        )
  }
  return provider
    ? createComponent(provider, withChildren({ page }, { children: [root] }))
    : convert(root)
}
