import { PagewrightError } from '@pagewright/base/errors'
import { Pending } from '@pagewright/base/tasks'

/** Finds an error of ours inside the wrappers that template engines put around it. */
export function unwrap(error: unknown): PagewrightError | Pending | undefined {
  if (error instanceof PagewrightError || error instanceof Pending) return error
  return error instanceof Error ? unwrap(error.cause) : undefined
}
