import type Micromatch from 'micromatch'
import { requireNow } from '../tasks/require.ts'
import { toList } from '../values/records.ts'
import { toPosix } from './paths.ts'

export type Patterns = string | readonly string[]

const micromatch = (): typeof Micromatch => requireNow('micromatch')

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
