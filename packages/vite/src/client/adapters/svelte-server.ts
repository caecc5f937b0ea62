import type { ServerAdapter } from '@pagewright/site'
import { render } from 'svelte/server'
import Island from '../trees/Island.svelte'
import { svelteTreeProps } from '../trees/svelte-tree.ts'
import Tree from '../trees/Tree.svelte'

export const adapter: ServerAdapter = {
  async render(modules, request, { watchConsole }) {
    const options = { props: svelteTreeProps(modules, request), idPrefix: request.id }
    // Newer versions render only when the result is awaited, so that must start inside the watch.
    const { body, head } = await watchConsole(() => {
      const result = render(Tree, options)
      return 'then' in result ? result.then((output) => output) : result
    })
    return { html: body, head }
  },
  Island,
}
