import { type ComponentType, createElement, type ReactNode, useEffect } from 'react'
import { createRoot, hydrateRoot } from 'react-dom/client'
import type { Mount } from '../adapter-types.ts'

export const mount: Mount<ComponentType> = (
  component,
  { props, id, children },
  element,
  hasMarkup,
) =>
  new Promise((resolve) => {
    // With these two, React leaves alone whatever the slot holds.
    const opaque = { dangerouslySetInnerHTML: { __html: '' }, suppressHydrationWarning: true }
    const slot =
      children && (children.text ?? createElement('pagewright-slot', { 'data-for': id, ...opaque }))
    const inner = createElement(component, slot ? { ...props, children: slot } : props)
    function Island(): ReactNode {
      useEffect(() => resolve(() => root.unmount()), [])
      return inner
    }
    const options = { identifierPrefix: id }
    const root = hasMarkup
      ? hydrateRoot(element, createElement(Island), options)
      : createRoot(element, options)
    if (!hasMarkup) root.render(createElement(Island))
  })
