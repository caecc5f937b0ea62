import { collectionsWith } from '../../model/membership.ts'
import type { Feature } from '../contract.ts'

/** A collection's `compute`: fields that a function makes from an entry and its body. */
export const compute: Feature = {
  rules: {},
  async start(_, { options }) {
    const functions = collectionsWith(options, 'compute')
    if (functions.size === 0) return undefined
    const { runCompute } = await import('./run-compute.ts')
    return { stepsFor: (site) => ({ link: () => runCompute(site, functions) }) }
  },
}
