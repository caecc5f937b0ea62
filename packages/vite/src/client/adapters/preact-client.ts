import { type ComponentType, hydrate, render } from 'preact'
import type { Mount } from '../adapter-types.ts'
import { createPreactTree } from '../trees/preact-tree.ts'

export const mount: Mount<ComponentType> = async (modules, request, element, hydration) => {
  // With this prop, Preact leaves alone whatever a slot holds.
  const opaque = { dangerouslySetInnerHTML: { __html: '' } }
  const tree = createPreactTree(modules, request, opaque)
  if (hydration) hydration(() => hydrate(tree, element))
  else render(tree, element)
  return () => render(null, element)
}
