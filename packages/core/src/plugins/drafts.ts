import { checkKeys } from '@pagewright/base/errors'
import type { Data } from '@pagewright/base/values'
import type { Plugin } from '../pipeline/instance.ts'
import { toBoolean } from '../source/known-keys.ts'
import { tracer } from './trace.ts'

export interface DraftsOptions {
  /** Whether to keep drafts. @default false */
  include?: boolean
  /** Whether a file without the key is a draft. @default false */
  default?: boolean
}

/** Removes the files marked `draft`. `drafts(true)` keeps them. */
export function drafts(options: boolean | DraftsOptions = {}): Plugin {
  const settings = typeof options === 'boolean' ? { include: options } : options
  checkKeys(settings, ['include', 'default'], 'drafts.')
  return function drafts(files, pipeline) {
    const trace = tracer(pipeline, 'drafts')
    trace('Running with %o', settings)
    if (settings.include) return
    for (const path of Object.keys(files)) {
      if (!isDraft(files[path]!, settings.default)) continue
      trace('Removed %s', path)
      delete files[path]
    }
  }
}

/** A `draft` that is neither yes nor no counts as yes: nothing is published by accident. */
export function isDraft({ draft, published }: Data, fallback?: boolean): boolean {
  // `published` may also be a date, or left empty.
  if (published != null && published !== '' && toBoolean(published) === false) return true
  const value = draft ?? fallback
  return value !== undefined && (toBoolean(value) ?? true)
}
