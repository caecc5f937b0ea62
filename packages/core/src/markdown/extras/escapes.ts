import type { Text } from 'hast'

const MARKS = /["'.[{-]/g
const AS_WRITTEN = /\\[^]|&(?:quot|apos|#3[49]|#x2[27]);|["'.[{-]/g

/** A node's text at the same length, with NUL for each mark that its author escaped. */
export function withoutEscaped(node: Text, source: string): string {
  const { start, end } = node.position ?? {}
  const written = start && end ? source.slice(start.offset, end.offset) : ''
  if (!/[\\&]/.test(written)) return node.value
  const marks = written
    .match(AS_WRITTEN)
    ?.filter((mark) => /["'.[{;-]$/.test(mark) && mark !== '\\;')
  if (marks?.length !== node.value.match(MARKS)?.length) return node.value
  let index = 0
  return node.value.replace(MARKS, (mark) => (marks![index++]!.length > 1 ? '\0' : mark))
}
