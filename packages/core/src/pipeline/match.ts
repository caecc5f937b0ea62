import { normalize } from 'node:path'
import type Micromatch from 'micromatch'
import { toPosix } from '../base/paths.ts'
import { toList } from '../base/records.ts'
import { requireNow } from '../base/require.ts'

export type Patterns = string | readonly string[]

const micromatch = (): typeof Micromatch => requireNow('micromatch')

/** Globs as plugins expect them from the instance: with dotfiles, and sorted. */
export function matchPaths(patterns: Patterns, input: Patterns, options?: object): string[] {
  if (input.length === 0) return []
  return micromatch()(toList(input), patterns, { dot: true, ...options, format: normalize }).sort()
}

/** A test for paths. A pattern that starts with `!` excludes, and `*.md` also finds `A.MD`. */
export function createMatcher(patterns: Patterns): (path: string) => boolean {
  const tests = toList(patterns).map((pattern) => {
    const excludes = /^!(?!\()/.test(pattern)
    const glob = pattern
      .slice(excludes ? 1 : 0)
      .normalize('NFC')
      // A backslash before a word or a star is a Windows separator rather than an escape.
      .replace(/\\(?=[\p{L}\p{N}_*])/gu, '/')
      .replace(/^\.\//, '')
    return { excludes, glob, expression: micromatch().makeRe(glob, { dot: true }) }
  })
  const byDefault = tests.length > 0 && tests.every((test) => test.excludes)

  return (key) => {
    const path = toPosix(key)
    const lowered = path.replace(/\.\w*[A-Z]\w*$/, (extension) => extension.toLowerCase())
    let isMatch = byDefault
    for (const { excludes, glob, expression } of tests) {
      const hits =
        path === glob || expression.test(path) || (lowered !== path && expression.test(lowered))
      if (hits) isMatch = !excludes
    }
    return isMatch
  }
}
