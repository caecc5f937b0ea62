import { type Component, hydrate, mount as mountAfresh, unmount } from 'svelte'
import type { Mount } from '../adapter-types.ts'
import { svelteTreeProps } from '../trees/svelte-tree.ts'
import Tree from '../trees/Tree.svelte'

export const mount: Mount<Component> = async (modules, request, target, hydration) => {
  const options = { target, props: svelteTreeProps(modules, request) }
  const instance = hydration ? hydration(() => hydrate(Tree, options)) : mountAfresh(Tree, options)
  return () => void unmount(instance)
}
