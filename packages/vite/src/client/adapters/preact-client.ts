import { type ComponentType, h, hydrate, render } from 'preact'
import type { Mount } from '../adapter-types.ts'

export const mount: Mount<ComponentType> = async (
  component,
  { props, id, children },
  element,
  hasMarkup,
) => {
  // With this, Preact leaves alone whatever the slot holds.
  const opaque = { 'data-for': id, dangerouslySetInnerHTML: { __html: '' } }
  const slot = children && (children.text ?? h('pagewright-slot', opaque))
  const start = hasMarkup ? hydrate : render
  start(h(component, slot ? { ...props, children: slot } : props), element)
  return () => render(null, element)
}
