import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { isInside, statIfPresent } from '@pagewright/core/internal'
import { debounce } from './debounce.ts'

export type FileEvent = 'add' | 'change' | 'unlink'

/** Gathers the truncation and the write of one save. */
const WRITE_MILLISECONDS = 3
/** Lets an editor that saves by renaming put the file back before it is missed. */
const RENAME_MILLISECONDS = 60

/**
 * Watches a folder, which may be missing, with one handle for each directory. Vite's watcher takes
 * one for each file, and on every save examines all the files beside it: with thousands of posts,
 * that takes several times as long as our whole answer to the edit. Returns `stop`.
 */
export function watchContent(
  root: string,
  emit: (event: FileEvent, path: string) => void,
  onError: (error: unknown) => void,
): () => void {
  let handles: fs.FSWatcher[] = []
  let files = new Set<string>()
  const touched = new Set<string>()

  function watch(target: string, pathOf: (name: string | null) => string | undefined): void {
    const handle = fs.watch(target, { persistent: false }, (kind, name) => {
      const path = pathOf(name)
      if (!path) return
      touched.add(path)
      if (kind === 'rename' || !name) rescanSoon()
      if (files.has(path)) reportSoon()
    })
    handles.push(handle.on('error', rescanSoon))
  }

  function scan(directory: string, trail: string[]): void {
    const real = fs.realpathSync(directory)
    if (trail.some((ancestor) => isInside(ancestor, real))) return
    watch(directory, (name) => join(directory, name ?? ''))
    for (const entry of fs.readdirSync(directory, { withFileTypes: true })) {
      if (entry.name === '.git' || entry.name === 'node_modules') continue
      const path = join(directory, entry.name)
      const kind = entry.isSymbolicLink() ? statIfPresent(path) : entry
      if (kind?.isDirectory()) scan(path, [...trail, real])
      else if (kind?.isFile()) files.add(path)
      if (kind?.isFile() && entry.isSymbolicLink()) watch(path, () => path)
    }
  }

  function start(): void {
    const old = handles
    handles = []
    files = new Set()
    try {
      // The folder itself comes and goes with a switch of branch.
      let parent = dirname(root)
      while (!statIfPresent(parent)) parent = dirname(parent)
      watch(parent, (name) => (name && isInside(root, join(parent, name)) ? root : undefined))
      if (statIfPresent(root)?.isDirectory()) scan(root, [])
    } catch (error) {
      // Something was removed during the scan.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') rescanSoon()
      else onError(error)
    }
    for (const handle of old) handle.close()
  }

  const reportSoon = debounce(WRITE_MILLISECONDS, () => {
    for (const path of touched) {
      if (files.has(path) && statIfPresent(path)?.isFile() && touched.delete(path)) {
        emit('change', path)
      }
    }
  })

  const rescanSoon = debounce(RENAME_MILLISECONDS, () => {
    const before = files
    const changed = new Set(touched)
    touched.clear()
    start()
    // A whole directory may have been swapped for another with the same names.
    const isChanged = (path: string): boolean =>
      changed.has(path) || (path !== root && isChanged(dirname(path)))
    for (const path of before) if (!files.has(path)) emit('unlink', path)
    for (const path of files) {
      if (!before.has(path)) emit('add', path)
      else if (isChanged(path)) emit('change', path)
    }
  })

  start()
  return () => {
    reportSoon.stop()
    rescanSoon.stop()
    for (const handle of handles) handle.close()
  }
}
