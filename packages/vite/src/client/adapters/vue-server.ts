import { type Component, createSSRApp, h, Suspense } from 'vue'
import { renderToString } from 'vue/server-renderer'
import type { RenderOnServer } from '../adapter-types.ts'

export const render: RenderOnServer<Component> = async (component, { props, id, children }) => {
  const slots = children && { default: () => h('pagewright-slot', { 'data-for': id }) }
  const app = createSSRApp({
    render: () => h(Suspense, null, { default: () => h(component, props, slots) }),
  })
  app.config.idPrefix = id
  // In production, Vue would log an error and go on.
  const errors: unknown[] = []
  app.config.errorHandler = (error) => void errors.push(error)
  const html = await renderToString(app).catch((error: unknown) => void errors.push(error))
  if (errors.length > 0) throw errors[0]
  return { html: html! }
}
