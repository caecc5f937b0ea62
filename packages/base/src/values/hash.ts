import { hash } from 'node:crypto'

/** A short digest, for cache keys and file names. */
export function digest(data: string | Buffer, length = 32): string {
  return hash('sha256', data).slice(0, length)
}
