import { urlOf } from '@pagewright/base/address'
import { displayPath, PagewrightError } from '@pagewright/base/errors'
import { type File, originOf } from './files.ts'

/** How a message refers to whatever made a file. */
export function describeSource(file: File | string, root: string): string {
  if (typeof file === 'string') return displayPath(file, root)
  const origin = originOf(file)
  return origin?.label ?? (origin?.file ? displayPath(origin.file, root) : 'a plugin')
}

export function conflict(
  path: string,
  first: File | string,
  second: File,
  root: string,
  reason = 'are both written to',
): PagewrightError {
  const [a, b] = [describeSource(first, root), describeSource(second, root)]
  const message =
    a === b ? `Two pages from ${a} ${reason} ${path}.` : `${a} and ${b} ${reason} ${path}.`
  return new PagewrightError('output_conflict', message, {
    file: originOf(second)?.file,
    hint: `Only one can be at ${urlOf(path)}. Rename the other, or give it a \`slug\` or \`permalink\`.`,
  })
}
