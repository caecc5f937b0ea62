import type { ServerAdapter } from '@pagewright/site'
import { createComponent, type JSX, mergeProps, Suspense } from 'solid-js'
import {
  Dynamic,
  generateHydrationScript,
  NoHydration,
  renderToStringAsync,
  ssr,
} from 'solid-js/web'
import { ISLAND_ELEMENT, islandAttributes } from '../trees/island-tag.ts'
import { createSolidTree, type SolidComponent } from '../trees/solid-tree.ts'

/** Solid puts what `@solidjs/meta` gathers before the first `</head>`, and its scripts of data before `<!--xs-->`. */
const HEAD_END = '<!--xs--></head>'
const DATA_SCRIPT = /<script[^>]*>[^]*?_\$HY[^]*?<\/script>/g

export const adapter: ServerAdapter<SolidComponent> = {
  async render(modules, request, { isIsland, watchConsole }) {
    const tree = (): JSX.Element => createSolidTree(modules, request)
    const inside = (wrapper: typeof Suspense, children: () => JSX.Element): JSX.Element =>
      createComponent(wrapper, {
        get children() {
          return children()
        },
      })
    const whole = () => [
      ssr([HEAD_END] as never),
      isIsland ? tree() : inside(NoHydration, () => inside(Suspense, tree)),
    ]
    const all = await watchConsole(() => renderToStringAsync(whole, { renderId: request.id }))

    const end = all.indexOf('</head>')
    const head = all.slice(0, end).replace('<!--xs-->', '')
    const tags = head.replace(DATA_SCRIPT, '')
    const needsData = isIsland && tags !== head
    return {
      html: all.slice(end + '</head>'.length),
      head: needsData ? generateHydrationScript() + head : tags,
    }
  },
  Island: (props) =>
    createComponent(
      Dynamic as SolidComponent,
      mergeProps(
        { component: ISLAND_ELEMENT, ...islandAttributes(props) },
        {
          get children() {
            return props.children
          },
        },
      ),
    ),
}
