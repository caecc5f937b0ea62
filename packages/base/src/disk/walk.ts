import fs from 'node:fs'
import { join, relative } from 'node:path'
import type FastGlob from 'fast-glob'
import { PagewrightError } from '../errors/error.ts'
import { isInside, toPosix } from '../paths/paths.ts'
import { requireNow } from '../tasks/require.ts'
import { readFailure, statIfPresent } from './stat.ts'

/** Whether to leave out a file, or a folder with all it holds. `path` counts from the top. */
export type Skip = (name: string, path: string, isFolder: boolean) => boolean

/** Told of each folder before it is read, and of each link to a file. */
type Visit = (path: string, isFolder: boolean) => void

/** A globstar does not match these, so a folder with one in its name needs a glob of its own. */
const LINE_BREAK = /[\n\r\u2028\u2029]/

/**
 * The files below a folder, sorted, with forward slashes. Links are followed here rather than by
 * fast-glob, which would go round a circle until the system refuses, listing each file many times.
 */
export function listFiles(top: string, skip: Skip, visit?: Visit): string[] {
  const glob: typeof FastGlob = requireNow('fast-glob')
  const files: string[] = []

  /** `trail` holds the real paths of the folders whose links led here. */
  function list(cwd: string, prefix: string, trail: string[]): void {
    // Pruning as it reads keeps fast-glob out of what is skipped, which may be huge or unreadable.
    function readdirSync(directory: string): fs.Dirent[] {
      visit?.(directory, true)
      const way = toPosix(relative(cwd, directory))
      const parent = way ? `${prefix}${way}/` : prefix
      return fs.readdirSync(directory, { withFileTypes: true }).filter((entry) => {
        const { name } = entry
        const isLink = entry.isSymbolicLink()
        const kind = isLink ? statIfPresent(join(directory, name)) : entry
        if (!kind || skip(name, parent + name, kind.isDirectory())) return false
        if (!isLink && !(kind.isDirectory() && LINE_BREAK.test(name))) return true
        follow(directory, name, parent + name, kind)
        return false
      })
    }

    function follow(
      directory: string,
      name: string,
      path: string,
      kind: fs.Stats | fs.Dirent,
    ): void {
      const target = join(directory, name)
      if (kind.isFile()) {
        files.push(path)
        visit?.(target, false)
      } else if (kind.isDirectory()) {
        const real = fs.realpathSync.native(target)
        const next = [...trail, fs.realpathSync.native(directory)]
        if (!next.some((ancestor) => isInside(ancestor, real))) list(target, `${path}/`, next)
      }
    }

    const found = glob.sync('**/*', {
      cwd,
      dot: true,
      unique: false,
      followSymbolicLinks: false,
      fs: { readdirSync } as never,
    })
    for (const path of found) files.push(prefix + path)
  }

  try {
    list(top, '', [])
  } catch (cause) {
    throw cause instanceof PagewrightError
      ? cause
      : readFailure((cause as NodeJS.ErrnoException).path ?? top, cause)
  }
  return files.sort()
}
