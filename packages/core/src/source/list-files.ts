import fs from 'node:fs'
import { join } from 'node:path'
import { isInside } from '../base/paths.ts'
import { messageOf, PagewrightError } from '../errors/error.ts'

/** Whether to leave out a file, or a folder with all it holds. `path` counts from the top. */
export type Skip = (name: string, path: string) => boolean

/**
 * The files below a folder, sorted, with forward slashes. Links are followed, but not in circles,
 * where fast-glob would go round until the system refuses and list each file dozens of times.
 */
export function listFiles(top: string, skip: Skip): string[] {
  const files: string[] = []
  function walk(directory: string, prefix: string, ancestors: string[]): void {
    const real = fs.realpathSync.native(directory)
    if (ancestors.some((ancestor) => isInside(ancestor, real))) return
    for (const entry of fs.readdirSync(directory, { withFileTypes: true })) {
      const path = prefix + entry.name
      const kind = entry.isSymbolicLink() ? statIfPresent(join(directory, entry.name)) : entry
      if (!kind || skip(entry.name, path)) continue
      if (kind.isFile()) files.push(path)
      else if (kind.isDirectory()) {
        walk(join(directory, entry.name), `${path}/`, [...ancestors, real])
      }
    }
  }
  try {
    walk(top, '', [])
  } catch (cause) {
    throw cause instanceof PagewrightError
      ? cause
      : readFailure((cause as NodeJS.ErrnoException).path ?? top, cause)
  }
  return files.sort()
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
