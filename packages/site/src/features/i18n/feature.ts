import { expecting } from '../../model/rules.ts'
import type { Feature } from '../contract.ts'

const { listOf, shape, text, toggle } = expecting

export const i18n: Feature<{
  /** Makes the site in several languages, each from a folder of its name. */
  i18n?: {
    /** Tags such as `en` or `pt-BR`. The first is at the root, unless it has a folder too. */
    languages: readonly string[]
    /**
     * Whether a page that a language lacks is made there from the first language's source.
     * @default false
     */
    fallback?: boolean
  }
}> = {
  rules: { i18n: shape({ languages: listOf(text), fallback: toggle }, ['languages']) },
  start: async ({ i18n }, project) =>
    i18n && (await import('./start-languages.ts')).startLanguages(project, i18n),
}
