import { once } from 'node:events'
import fs from 'node:fs'
import { resolve } from 'node:path'
import { isInside } from '@pagewright/base/paths'
import { toList } from '@pagewright/base/values'

/** The paths to watch, and chokidar's options. */
export interface WatchOptions {
  paths: string | string[]
  [option: string]: unknown
}

// Longer than the 50 ms in which chokidar drops further changes to one file.
const QUIET_MILLISECONDS = 60

/** Calls `rebuild` now, and after each burst of changes, never twice at once. Returns `stop`. */
export async function watchAndRebuild(
  { paths, ...options }: WatchOptions,
  destination: string,
  rebuild: () => Promise<void>,
): Promise<() => Promise<void>> {
  const { watch } = await import('chokidar')
  // Functions given to ignore() expect a path from the source folder, which chokidar would not pass.
  const globs = toList(options.ignored).filter((rule) => typeof rule === 'string')
  const isOutput = (path: string): boolean =>
    isInside(resolve(String(options.cwd), path), destination)
  // Given a path that is missing, chokidar says that it is ready before it watches the others.
  const exists = (path: string): boolean => fs.existsSync(resolve(String(options.cwd), path))
  const present = toList(paths).filter(exists)
  const watcher = watch(present, { ...options, ignored: [...globs, isOutput] })
  if (present.length > 0) await once(watcher, 'ready')
  watcher.add(toList(paths).filter((path) => !exists(path)))

  let queue = Promise.resolve()
  let timer = setTimeout(enqueue)
  function enqueue(): void {
    queue = queue.then(rebuild)
  }
  watcher.on('all', () => {
    clearTimeout(timer)
    timer = setTimeout(enqueue, QUIET_MILLISECONDS)
  })
  return () => {
    clearTimeout(timer)
    return watcher.close()
  }
}
