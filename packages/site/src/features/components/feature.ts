import { isPlainObject } from '@pagewright/base/values'
import { expecting } from '../../model/rules.ts'
import type { Feature } from '../contract.ts'
import { type ComponentSources, Registry } from './registry.ts'

const { is, listOf, textOr } = expecting
const byName = is(
  'a glob, or files by tags that start with a capital',
  (value) =>
    isPlainObject(value) &&
    Object.entries(value).every(
      ([name, file]) => /^[A-Z]\w*$/.test(name) && typeof file === 'string',
    ),
)

export const components: Feature<{
  /** The app's components that pages may use as tags: globs from Vite's root, or files by name. */
  components?: ComponentSources
}> = {
  rules: {
    components: (value, name) =>
      (Array.isArray(value) ? listOf(textOr(byName)) : textOr(byName))(value, name),
  },
  async start({ components }, { host, markdown }) {
    if (!components) return undefined
    markdown.keepCapitalizedTags()
    const { ComponentRenderer } = await import('./render-components.ts')
    const loader = host.components()
    let registry = new Registry(components, host.root)
    return {
      inputs: () => (host.isDev ? [] : registry.all.map(({ file }) => file)),
      notice({ path, reason }) {
        const isListed = reason !== 'Modified' && registry.covers(path)
        if (isListed) registry = new Registry(components, host.root)
        return loader.notice(path) || isListed
      },
      stepsFor(site) {
        const renderer = new ComponentRenderer(site, registry, loader)
        return { prepare: () => renderer.install(), plan: () => renderer.prepareUnpaged() }
      },
    }
  },
}
