import { isDeepStrictEqual } from 'node:util'
import { DiskCache } from '@pagewright/base/disk'
import { andThen, type MaybePromise } from '@pagewright/base/tasks'
import { digest, isPlainObject } from '@pagewright/base/values'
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

/** Whether options hold code, whose results a fingerprint cannot vouch for. */
export function holdsFunctions(options: unknown, seen = new Set<unknown>()): boolean {
  if (typeof options !== 'object' || options === null) return typeof options === 'function'
  if (seen.has(options)) return false
  seen.add(options)
  // The methods of a class are not among its object's values.
  const isInstance = !Array.isArray(options) && !isPlainObject(options)
  return isInstance || Object.values(options).some((value) => holdsFunctions(value, seen))
}

/** A plugin may have written a date, say, which would come back from the cache as text. */
function survivesJson(value: unknown): boolean {
  try {
    return value === undefined || isDeepStrictEqual(JSON.parse(JSON.stringify(value)), value)
  } catch {
    return false
  }
}

/**
 * Results of the user's functions, on disk. A function can depend on what no fingerprint shows,
 * such as a variable that it closes over, so the first results are checked against fresh ones.
 */
export class CheckedCache {
  readonly #cache: DiskCache
  #checksLeft: number
  #checkUnderWay: Promise<unknown> | undefined

  constructor(cache: DiskCache, checks: number = SPOT_CHECKS) {
    this.#cache = cache
    this.#checksLeft = checks
  }

  get(key: string, make: () => MaybePromise<string>): MaybePromise<string> {
    if (this.#checkUnderWay) return this.#checkUnderWay.then(() => this.get(key, make))
    const known = this.#cache.get(key)
    if (known !== undefined && this.#checksLeft === 0) return known
    if (known !== undefined) this.#checksLeft--

    const result = andThen(make(), (fresh) => {
      if (known !== undefined && known !== fresh) this.#cache.clear()
      if (known !== fresh) this.#cache.set(key, fresh)
      return fresh
    })
    if (known !== undefined && result instanceof Promise) {
      const release = (): void => (this.#checkUnderWay = undefined)
      this.#checkUnderWay = result.then(release, release)
    }
    return result
  }

  save(): void {
    this.#cache.save()
  }
}

/** Keeps the results of `render` on disk. */
export function cacheOnDisk(
  render: Render,
  path: string,
  version: string,
): { render: Render; save(): void } {
  const cache = new CheckedCache(new DiskCache(path, version))
  const cached: Render = (markdown, document) => {
    const key = digest(`${document.file}\0${fingerprint(document.frontMatter)}\0${markdown}`)
    let made: Rendered | undefined
    const make = (): MaybePromise<string> =>
      andThen(render(markdown, document), (fresh) => {
        made = fresh
        return JSON.stringify(survivesJson(fresh.added) ? fresh : null)
      })
    return andThen(
      cache.get(key, make),
      (json): MaybePromise<Rendered> => made ?? JSON.parse(json) ?? render(markdown, document),
    )
  }
  return { render: cached, save: () => cache.save() }
}
