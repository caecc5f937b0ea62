import fs from 'node:fs'
import { messageOf, PagewrightError } from '../errors/error.ts'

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
