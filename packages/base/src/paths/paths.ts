import { isAbsolute, posix, relative, sep } from 'node:path'

/** A path of this system, with forward slashes. */
export function toPosix(path: string): string {
  return sep === '/' ? path : path.replaceAll(sep, '/')
}

/** Whether `path` is `directory` or lies below it. */
export function isInside(path: string, directory: string): boolean {
  const way = relative(directory, path)
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way)
}

/** The last extension, in lower case and without its dot. */
export function extensionOf(path: string): string {
  return posix.extname(path).slice(1).toLowerCase()
}

export function withoutExtension(path: string): string {
  return path.slice(0, path.length - posix.extname(path).length)
}
