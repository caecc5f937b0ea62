import { join } from 'node:path'
import { expecting } from '../../model/rules.ts'
import type { Feature } from '../contract.ts'
import { ImageStore } from './image-store.ts'
import { type ImageOptions, makeImagesResponsive } from './responsive.ts'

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
  async start({ images }, { host }) {
    if (!images) return undefined
    const store = await ImageStore.open(join(host.cacheDir, 'images'))
    const settings = images === true ? {} : images
    return { stepsFor: (site) => ({ plan: () => makeImagesResponsive(site, store, settings) }) }
  },
}
