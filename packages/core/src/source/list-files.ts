import fs from 'node:fs'
import { dirname, join } from 'node:path'
import type FastGlob from 'fast-glob'
import { isInside } from '../base/paths.ts'
import { requireNow } from '../base/require.ts'
import { messageOf, PagewrightError } from '../errors/error.ts'

export interface ListOptions {
  /** Whether to list names that start with a dot. */
  dot: boolean
  /** Globs of files and folders to leave out. */
  ignore?: string[]
}

/** The files below a folder, sorted, with forward slashes. Links are followed, but not in circles. */
export function listFiles(directory: string, options: ListOptions): string[] {
  try {
    return walk(directory, options, []).sort()
  } catch (cause) {
    throw readFailure((cause as NodeJS.ErrnoException).path ?? directory, cause)
  }
}

function walk(directory: string, options: ListOptions, linkedFrom: string[]): string[] {
  // fast-glob would follow a loop of links until the system refuses, listing each file many times.
  const entries = (requireNow('fast-glob') as typeof FastGlob).sync('**', {
    cwd: directory,
    dot: options.dot,
    ignore: [...(options.ignore ?? []), ...(options.dot ? [] : ['**/.*/**'])],
    followSymbolicLinks: false,
    onlyFiles: false,
    objectMode: true,
    unique: false,
  })
  return entries.flatMap(({ path, dirent }) => {
    if (!dirent.isSymbolicLink()) return dirent.isFile() ? path : []
    const link = join(directory, path)
    const stats = statIfPresent(link)
    if (!stats?.isDirectory()) return stats?.isFile() ? path : []

    const target = fs.realpathSync(link)
    const trail = [...linkedFrom, fs.realpathSync(dirname(link))]
    if (trail.some((ancestor) => isInside(ancestor, target))) return []
    return walk(link, { dot: options.dot }, trail).map((inner) => `${path}/${inner}`)
  })
}

/** Nothing for a path that leads nowhere, a dangling or circular link included. */
export function statIfPresent(path: string): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

export function readFailure(file: string, cause: unknown): PagewrightError {
  return new PagewrightError('failed_read', `Cannot read it: ${messageOf(cause)}`, {
    file,
    hint: 'Check that it exists and that you may read it.',
    cause,
  })
}
