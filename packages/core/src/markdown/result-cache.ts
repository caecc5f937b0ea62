import { DiskCache } from '@pagewright/base/disk'
import { andThen } from '@pagewright/base/tasks'
import { digest } from '@pagewright/base/values'
import type { Render, Rendered } from './markdown-types.ts'

/** How many remembered results each run renders again, before it believes the rest. */
const SPOT_CHECKS = 5

/** Everything about options that can be seen from outside, the source of functions included. */
export function fingerprint(options: unknown): string {
  const seen = new Set<unknown>()
  const text = JSON.stringify(options, (_, value: unknown) => {
    if (typeof value === 'function' || typeof value === 'bigint' || value instanceof RegExp) {
      return String(value)
    }
    if (typeof value !== 'object' || value === null) return value
    if (seen.has(value)) return '(again)'
    seen.add(value)
    return value instanceof Map || value instanceof Set ? [...value] : value
  })
  return digest(text)
}

/**
 * Keeps the results of `render` on disk. A plugin can depend on what no fingerprint shows, such
 * as a variable that it closes over, so the first results are checked against a fresh render.
 */
export function cacheOnDisk(
  render: Render,
  path: string,
  version: string,
): { render: Render; save(): void } {
  const cache = new DiskCache(path, version)
  let checksLeft = SPOT_CHECKS
  let checksUnderWay: Promise<unknown> | undefined

  const cached: Render = (markdown, document) => {
    if (checksUnderWay) return checksUnderWay.then(() => cached(markdown, document))
    const key = digest(`${document.file}\0${JSON.stringify(document.frontMatter)}\0${markdown}`)
    const known: Rendered | null = JSON.parse(cache.get(key) ?? 'null')
    if (known && checksLeft === 0) return known
    if (known) checksLeft--

    const result = andThen(render(markdown, document), (fresh) => {
      if (known && known.html !== fresh.html) cache.clear()
      if (known?.html !== fresh.html) cache.set(key, JSON.stringify(fresh))
      return fresh
    })
    if (known && result instanceof Promise) {
      const release = (): void => (checksUnderWay = undefined)
      checksUnderWay = result.then(release, release)
    }
    return result
  }
  return { render: cached, save: () => cache.save() }
}
