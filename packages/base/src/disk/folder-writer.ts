import fs from 'node:fs'
import { dirname, resolve, sep } from 'node:path'
import { messageOf, PagewrightError } from '../errors/error.ts'
import { isInside } from '../paths/paths.ts'
import type { Contents } from './contents.ts'

const HINTS: Record<string, string> = {
  ENOSPC: 'The disk is full. Free some space and build again.',
  EDQUOT: 'The disk quota is used up. Free some space and build again.',
  EROFS: 'The disk is read-only. Choose another output folder.',
  ENAMETOOLONG: 'Give the page a shorter address.',
}

export function writeFailure(file: string, cause: unknown): PagewrightError {
  const code = (cause as NodeJS.ErrnoException).code ?? ''
  return new PagewrightError('failed_write', `Cannot write it: ${messageOf(cause)}`, {
    file,
    hint: HINTS[code] ?? 'Check that the output folder is a folder, and that you may write to it.',
    cause,
  })
}

/** Writes files below one folder, and never outside it. */
export class FolderWriter {
  readonly #directory: string
  readonly #hasFolders: boolean

  /** `hasFolders` says that most folders are there already, so that looking for each is wasted. */
  constructor(directory: string, hasFolders = false) {
    this.#hasFolders = hasFolders
    this.#directory = resolve(directory)
  }

  locate(path: string): string {
    const target = resolve(this.#directory, path)
    if (
      target.startsWith(this.#directory.endsWith(sep) ? this.#directory : this.#directory + sep)
    ) {
      return target
    }
    throw new PagewrightError('invalid_address', `"${path}" lies outside the output folder.`, {
      hint: 'Remove the ".." from the permalink, or mend the plugin that named this file.',
    })
  }

  write(path: string, contents: Contents, mode?: string | number): void {
    const target = this.locate(path)
    try {
      if (!this.#hasFolders || !succeeds(() => put(target, contents))) {
        fs.mkdirSync(dirname(target), { recursive: true })
        put(target, contents)
      }
      if (mode) fs.chmodSync(target, mode)
    } catch (cause) {
      throw writeFailure(target, cause)
    }
  }
}

function put(target: string, contents: Contents): void {
  if (typeof contents === 'string' || !('file' in contents)) {
    return fs.writeFileSync(target, contents)
  }
  fs.copyFileSync(contents.file, target)
  // A copy of a read-only source would otherwise stop the next build from replacing it.
  const { mode } = fs.statSync(target)
  if (!(mode & 0o200)) fs.chmodSync(target, mode | 0o200)
}

function succeeds(task: () => void): boolean {
  try {
    task()
    return true
  } catch {
    return false
  }
}

/** Refuses a destination that would take any of `precious` with it when it is emptied. */
export function checkDestination(destination: string, precious: string[]): void {
  const real = (path: string): string => (fs.existsSync(path) ? fs.realpathSync.native(path) : path)
  const doomed = real(destination)
  const lost = precious.find((path) => isInside(path, destination) || isInside(real(path), doomed))
  if (!lost) return
  throw new PagewrightError('unsafe_destination', `Cleaning ${destination} would delete ${lost}.`, {
    hint: 'Choose a destination of its own, outside the sources, or turn cleaning off.',
  })
}
