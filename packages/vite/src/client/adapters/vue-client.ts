import { type Component, createApp, createSSRApp } from 'vue'
import type { Mount } from '../adapter-types.ts'
import { createVueApp } from '../trees/vue-tree.ts'

export const mount: Mount<Component> = async (modules, request, element, hydration) => {
  let onResolve: (() => void) | undefined
  const resolved = new Promise<void>((resolve) => (onResolve = resolve))
  const app = await createVueApp(hydration ? createSSRApp : createApp, modules, request, onResolve)
  for (const portal of document.querySelectorAll<HTMLElement>(
    `pagewright-portal[data-for=${request.id}]`,
  )) {
    openPortal(portal)
  }
  if (hydration) hydration(() => app.mount(element))
  else app.mount(element)
  await resolved
  return () => app.unmount()
}

/** Moves teleported markup into its target, which a kit may expect to create only when it is mounted. */
function openPortal(portal: HTMLElement): void {
  const selector = portal.dataset.to ?? 'body'
  const target =
    document.querySelector(selector) ??
    document.body.appendChild(
      Object.assign(document.createElement('div'), { id: selector.slice(1) }),
    )
  // Vue hydrates a target from `_lpa`, or else from its first child. Islands share targets, in any order.
  Object.assign(target, { _lpa: portal.firstChild })
  target.append(...portal.childNodes)
  portal.remove()
}
