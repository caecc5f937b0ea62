import { relative, resolve } from 'node:path'
import { statIfPresent } from '@pagewright/base/disk'
import { createMatcher, toPosix } from '@pagewright/base/paths'
import { SourceFile } from '@pagewright/core/parts'

const GLOB_SYNTAX = /[*?[{(]/

/** The files that a collection's `entries` names. */
export interface RecordPaths {
  /** The one file, or else the folder that holds all that the glob can find. */
  top: string
  isGlob: boolean
  /** How many folders and files deep below `top` the glob reaches. */
  depth: number
  has(file: string): boolean
}

export function recordPathsOf(entries: string, root: string): RecordPaths {
  const written = entries.replaceAll('\\', '/')
  const file = resolve(root, written)
  if (!GLOB_SYNTAX.test(written) || statIfPresent(file)) {
    return { top: file, isGlob: false, depth: 0, has: (other) => other === file }
  }
  const start = written.lastIndexOf('/', written.search(GLOB_SYNTAX)) + 1
  const [top, glob] = [resolve(root, written.slice(0, start)), written.slice(start)]
  const matches = createMatcher(glob)
  return {
    top,
    isGlob: true,
    depth: glob.includes('**') ? Infinity : glob.split('/').length,
    has: (other) =>
      new SourceFile(other).isData && matches(toPosix(relative(top, other)).normalize('NFC')),
  }
}
