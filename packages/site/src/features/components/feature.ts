import { PagewrightError } from '@pagewright/base/errors'
import { isPlainObject } from '@pagewright/base/values'
import { expecting } from '../../model/rules.ts'
import type { Feature } from '../contract.ts'
import type { ComponentSources } from './registry.ts'

const { is, listOf, text, textOr } = expecting
const byName = is(
  'a glob, or files by tags that start with a capital',
  (value) =>
    isPlainObject(value) &&
    Object.entries(value).every(
      ([name, file]) => /^[A-Z]\w*$/.test(name) && typeof file === 'string',
    ),
)

export interface ComponentOptions {
  /** The components that pages may use as tags: globs from Vite's root, or files and packages by name. */
  components?: ComponentSources
  /** A file that wraps every tree of components in the app's router, theme or store. One for each framework. */
  providers?: string | string[]
}

export const components: Feature<ComponentOptions> = {
  rules: {
    components: (value, name) =>
      (Array.isArray(value) ? listOf(textOr(byName)) : textOr(byName))(value, name),
    providers: textOr(listOf(text)),
  },
  async start({ components, providers }, project) {
    if (components || project.options.markdown?.mdx) {
      return (await import('./start.ts')).startComponents(project, components, providers)
    }
    if (!providers) return undefined
    throw new PagewrightError(
      'invalid_option',
      'The option "providers" needs the option "components".',
      {
        hint: "Say where they are: components: 'src/components/*.tsx'.",
      },
    )
  },
}
