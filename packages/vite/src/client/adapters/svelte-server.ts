import { type Component, createRawSnippet } from 'svelte'
import { render as renderSvelte } from 'svelte/server'
import type { RenderOnServer } from '../adapter-types.ts'

export const render: RenderOnServer<Component> = async (component, { props, id, children }) => {
  const slot = () => ({ render: () => `<pagewright-slot data-for="${id}"></pagewright-slot>` })
  // `$$slots` is for a component that still uses `<slot>`.
  const given = children && { children: createRawSnippet(slot), $$slots: { default: true } }
  const { body, head } = await renderSvelte(component, {
    props: { ...props, ...given },
    idPrefix: id,
  })
  return { html: body, head }
}
