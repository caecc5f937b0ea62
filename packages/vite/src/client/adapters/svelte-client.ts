import { type Component, createRawSnippet, hydrate, mount as mountAfresh, unmount } from 'svelte'
import type { Mount } from '../adapter-types.ts'

export const mount: Mount<Component> = async (
  component,
  { props, id, children },
  target,
  hasMarkup,
) => {
  const slot = () => ({ render: () => `<pagewright-slot data-for="${id}"></pagewright-slot>` })
  const given = children && { children: createRawSnippet(slot), $$slots: { default: true } }
  const instance = (hasMarkup ? hydrate : mountAfresh)(component, {
    target,
    props: { ...props, ...given },
  })
  return () => void unmount(instance)
}
