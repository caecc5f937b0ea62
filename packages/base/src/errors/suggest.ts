import { closest, distance } from 'fastest-levenshtein'
import { PagewrightError } from './error.ts'

/** A hint for a mistyped name: the nearest known one, and then all of them. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return 'There are none yet.'
  const nearest = closest(name, known)
  const isNear = distance(name, nearest) <= Math.max(2, name.length / 2)
  const list = `${known.slice(0, 20).join(', ')}${known.length > 20 ? ', ...' : ''}`
  return `${isNear ? `Did you mean "${nearest}"? ` : ''}Known: ${list}.`
}

/** Refuses a key of `options` that is not in `known`. `owner` is the path to it, as `links.`. */
export function checkKeys(options: object, known: readonly string[], owner = ''): void {
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue
    throw new PagewrightError('invalid_option', `Unknown option "${owner}${key}".`, {
      hint: suggest(key, known),
    })
  }
}
