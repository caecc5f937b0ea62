import { createElement, type ElementType, Fragment, type ReactNode, useEffect } from 'react'
import { flushSync } from 'react-dom'
import { createRoot, hydrateRoot, type Root } from 'react-dom/client'
import type { Mount } from '../adapter-types.ts'
import { createJsxTree } from '../trees/jsx-tree.ts'

export const mount: Mount<ElementType> = (modules, request, element, hydration) =>
  new Promise((resolve) => {
    // With these two props, React leaves alone whatever a slot holds.
    const opaque = { dangerouslySetInnerHTML: { __html: '' }, suppressHydrationWarning: true }
    const tree = createJsxTree<ElementType, ReactNode>(
      createElement,
      Fragment,
      modules,
      request,
      opaque,
    )
    function Alive(): ReactNode {
      useEffect(() => resolve(() => root.unmount()), [])
      return tree
    }
    const options = { identifierPrefix: request.id }
    const root: Root = hydration
      ? hydration(() => flushSync(() => hydrateRoot(element, createElement(Alive), options)))
      : createRoot(element, options)
    if (!hydration) root.render(createElement(Alive))
  })
