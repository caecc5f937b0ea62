import { join } from 'node:path'
import { collectionsWith } from '../../model/membership.ts'
import { expecting } from '../../model/rules.ts'
import type { Feature } from '../contract.ts'
import { ImageStore } from './image-store.ts'
import { type ImageOptions, makeImagesResponsive, variantsOf } from './responsive.ts'

const { is, listOf, oneOf, shape, text, toggleOr } = expecting

export const images: Feature<{
  /**
   * Makes images responsive with sharp, which must be installed.
   * @default false
   */
  images?: boolean | ImageOptions
}> = {
  rules: {
    images: toggleOr(
      shape({
        widths: is(
          'a list of widths in pixels',
          (value) =>
            Array.isArray(value) &&
            value.length > 0 &&
            value.every((width) => Number.isInteger(width) && width > 0),
        ),
        formats: listOf(oneOf('avif', 'webp', 'jpeg', 'png')),
        sizes: text,
      }),
    ),
  },
  async start({ images }, { host, options }) {
    const keys = collectionsWith(options, 'images')
    if (!images && keys.size === 0) return undefined
    const store = images ? await ImageStore.open(join(host.cacheDir, 'images')) : undefined
    const settings = typeof images === 'object' ? images : {}
    const fields =
      keys.size > 0 ? new (await import('./image-fields.ts')).ImageFields(keys) : undefined
    return {
      inputs: () => fields?.inputs ?? [],
      stepsFor: (site) => ({
        link:
          fields &&
          (() => fields.fill(site, store && ((path) => variantsOf(site, store, settings, path)))),
        plan: store && (() => makeImagesResponsive(site, store, settings)),
      }),
    }
  },
}
