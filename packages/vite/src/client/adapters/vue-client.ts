import { type Component, createApp, createSSRApp, h, Suspense } from 'vue'
import type { Mount } from '../adapter-types.ts'

export const mount: Mount<Component> = (component, { props, id, children }, element, hasMarkup) =>
  new Promise((resolve) => {
    const slots = children && { default: () => h('pagewright-slot', { 'data-for': id }) }
    // Suspense lets `setup` be asynchronous.
    const onResolve = (): void => resolve(() => app.unmount())
    const render = () => h(Suspense, { onResolve }, { default: () => h(component, props, slots) })
    const app = (hasMarkup ? createSSRApp : createApp)({ render })
    app.config.idPrefix = id
    app.mount(element)
  })
