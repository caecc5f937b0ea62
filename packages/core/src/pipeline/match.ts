import { normalize } from 'node:path'
import type { Patterns } from '@pagewright/base/paths'
import { requireNow } from '@pagewright/base/tasks'
import { toList } from '@pagewright/base/values'
import type Micromatch from 'micromatch'

/** Globs as plugins expect them from the instance: with dotfiles, and sorted. */
export function matchPaths(patterns: Patterns, input: Patterns, options?: object): string[] {
  if (input.length === 0) return []
  const micromatch: typeof Micromatch = requireNow('micromatch')
  return micromatch(toList(input), patterns, { dot: true, ...options, format: normalize }).sort()
}
