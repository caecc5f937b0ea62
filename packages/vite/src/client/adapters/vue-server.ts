import type { ServerAdapter } from '@pagewright/site'
import { type App, type Component, createSSRApp, defineComponent, h } from 'vue'
import { renderToString, type SSRContext } from 'vue/server-renderer'
import { ISLAND_ELEMENT, islandAttributes } from '../trees/island-tag.ts'
import { createVueApp } from '../trees/vue-tree.ts'

export const adapter: ServerAdapter<Component> = {
  async render(modules, request, { isIsland, watchConsole }) {
    const app = await createVueApp(createSSRApp, modules, request)
    // In production, Vue would log an error and go on.
    const errors: unknown[] = []
    app.config.errorHandler = (error) => void errors.push(error)
    app.config.warnHandler = (message) => watchConsole(() => console.warn(message))
    const context: SSRContext = {}
    const html = await watchConsole(() => renderToString(app, context)).catch(
      (error: unknown) => void errors.push(error),
    )
    if (html === undefined || errors.length > 0) throw errors[0]

    // An island hydrates what it teleports, to the head too.
    const { head = '', ...portals } = context.teleports ?? {}
    return {
      html,
      head: (isIsland ? '' : head.replace(/<!--[^>]*-->/g, '')) + (await unheadTags(app)),
      portals: isIsland && head ? { ...portals, head } : portals,
    }
  },
  Island: defineComponent({
    props: ['name', 'client', 'props'],
    setup:
      (props, { slots }) =>
      () =>
        h(ISLAND_ELEMENT, islandAttributes(props), slots.default?.()),
  }),
  createElement(type, { children, ...props }) {
    const list = [children ?? []].flat() as string[]
    if (!type) return list
    return typeof type === 'string' ? h(type, props, list) : h(type as Component, props, () => list)
  },
}

/** What `useHead` was given, if the provider has installed Unhead. */
async function unheadTags(app: App): Promise<string> {
  const unhead: unknown = app.config.globalProperties.$unhead
  if (!unhead) return ''
  const name = '@unhead/vue/server'
  const { renderSSRHead } = await import(/* @vite-ignore */ name)
  return (await renderSSRHead(unhead)).headTags
}
