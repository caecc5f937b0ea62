import { urlOf } from '@pagewright/base/address'
import type { Contents } from '@pagewright/base/disk'
import type { MaybePromise } from '@pagewright/base/tasks'
import { createFile, type Origin, originOf, peekContents } from '@pagewright/core/parts'
import type { Fields } from './fields.ts'

/** An output that goes through no layout. */
export interface StaticFile {
  /** A file is `copied` from the content folder, or `generated` by a feature or a plugin. */
  readonly kind: 'copied' | 'generated' | 'redirect'
  readonly origin: Origin
  readonly fields: Fields
  /** Called when the file is needed, which in dev may be never. */
  make(): MaybePromise<Contents>
}

/** The output for a file that has been read, or that a plugin has made. */
export function staticFileOf(fields: Fields): StaticFile {
  const kind = isCopied(fields) ? 'copied' : 'generated'
  return { kind, origin: originOf(fields) ?? {}, fields, make: () => peekContents(fields) }
}

/** Whether the file comes from the content folder and was not read as a page. */
export function isCopied(fields: Fields): boolean {
  const origin = originOf(fields)
  return origin?.source !== undefined && !origin.document
}

export function generatedFile(
  path: string,
  contents: Contents | StaticFile['make'],
  origin: Origin,
): StaticFile {
  const isLazy = typeof contents === 'function'
  const fields = createFile({ url: urlOf(path) }, isLazy ? '' : contents, origin)
  return { kind: 'generated', origin, fields, make: isLazy ? contents : () => contents }
}
