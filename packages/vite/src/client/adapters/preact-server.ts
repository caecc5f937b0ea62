import { type ComponentType, h } from 'preact'
import { renderToStringAsync } from 'preact-render-to-string'
import type { RenderOnServer } from '../adapter-types.ts'

export const render: RenderOnServer<ComponentType> = async (component, { props, id, children }) => {
  const slot = children && (children.text ?? h('pagewright-slot', { 'data-for': id } as object))
  return {
    html: await renderToStringAsync(h(component, slot ? { ...props, children: slot } : props)),
  }
}
