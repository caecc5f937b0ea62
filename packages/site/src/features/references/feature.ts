import { collectionsWith } from '../../model/membership.ts'
import type { Feature } from '../contract.ts'

/** A collection's `references`: fields whose slugs become the entries of another collection. */
export const references: Feature = {
  rules: {},
  async start(_, { options }) {
    const given = collectionsWith(options, 'references')
    if (given.size === 0) return undefined
    const { EntryLinker } = await import('./entry-linker.ts')
    return {
      stepsFor(site) {
        const linker = new EntryLinker(site, given)
        return { link: () => linker.link(), prepare: () => linker.checkListed() }
      },
    }
  },
}
