import type { RenderRequest, TreeModules } from '@pagewright/site'
import { type ComponentType, Fragment, h, type VNode } from 'preact'
import { createJsxTree } from './jsx-tree.ts'

export function createPreactTree(
  modules: TreeModules<ComponentType>,
  request: RenderRequest,
  slotProps?: object,
): VNode {
  const create = h as (
    type: ComponentType | string,
    props: object,
    ...children: (VNode | string)[]
  ) => VNode
  const tree = createJsxTree(create, Fragment, modules, request, slotProps)
  // Preact has no option for a prefix of ids. `useId` counts from the nearest `_mask`, which its build
  // calls `__m`, and which Preact 10 keeps on a node and Preact 11 on a component.
  const mask = { __m: [request.id, 0] }
  function Root(this: object): VNode | string {
    Object.assign(this, mask)
    return tree
  }
  return Object.assign(create(Root as ComponentType, {}), mask)
}
