import type { ErrorDetails } from '@pagewright/base/errors'
import { extensionOf } from '@pagewright/base/paths'
import { requireNow } from '@pagewright/base/tasks'
import type * as Yaml from 'js-yaml'
import type { SourceFile } from './source-file.ts'
import { parseTable } from './table.ts'

/** Where a value starts in the text. For a member of a map, that is where its key does. */
interface Outline {
  offset: number
  members?: Map<string, Outline>
}

interface YamlNode {
  offset: number
  value?: unknown
  children: YamlNode[]
}

const SPACE_AND_COMMENTS = /(?:\s+|#.*)*/y

/**
 * Finds where the values of a data file are written. Making one parses the file again, so that
 * waits for the first fault. Each further fault costs next to nothing.
 */
export class DataLocator {
  readonly #file: string
  readonly #text: string
  readonly #lines: string[]
  readonly #lineStarts = [0]
  readonly #outline: Outline

  constructor(source: SourceFile) {
    this.#file = source.file
    this.#text = source.dataText()
    this.#lines = this.#text.split('\n')
    for (const { index } of this.#text.matchAll(/\n/g)) this.#lineStarts.push(index + 1)
    this.#outline = outlineOf(source, this.#text)
  }

  /** As deep into `path` as can be found. */
  offsetOf(path: readonly PropertyKey[]): number {
    let outline = this.#outline
    for (const key of path) {
      const member = outline.members?.get(String(key))
      if (!member) break
      outline = member
    }
    return outline.offset
  }

  /** With `part`, the place of that text within the next `reach` characters, if it is there. */
  placeOf(path: readonly PropertyKey[], part = '', reach = 0): ErrorDetails {
    const start = this.offsetOf(path)
    const offset = start + Math.max(0, this.#text.slice(start, start + reach).indexOf(part))
    const starts = this.#lineStarts
    let [low, high] = [0, starts.length - 1]
    while (low < high) {
      const middle = Math.ceil((low + high) / 2)
      if ((starts[middle] ?? 0) <= offset) low = middle
      else high = middle - 1
    }
    const column = offset - (starts[low] ?? 0) + 1
    return { file: this.#file, text: this.#lines, line: low + 1, column }
  }
}

function outlineOf({ file, isTable }: SourceFile, text: string): Outline {
  try {
    if (isTable) return outlineOfTable(text, file)
    return extensionOf(file) === 'toml' ? outlineOfToml(text) : outlineOfYaml(text)
  } catch {
    // The file has been saved again since it was parsed.
    return { offset: 0 }
  }
}

function outlineOfTable(text: string, file: string): Outline {
  const offsets: number[] = []
  parseTable(text, file, offsets)
  return { offset: 0, members: new Map(offsets.map((offset, at) => [String(at), { offset }])) }
}

/** smol-toml keeps no positions, so this goes by the lines that open a table or set a key. */
function outlineOfToml(text: string): Outline {
  const root: Outline = { offset: 0 }
  const enter = (parent: Outline, key: string, offset: number): Outline => {
    const member = parent.members?.get(key) ?? { offset }
    ;(parent.members ??= new Map()).set(key, member)
    return member
  }
  const keysOf = (dotted: string): string[] =>
    Array.from(dotted.matchAll(/"[^"]*"|'[^']*'|[\w-]+/g), ([key]) =>
      key.replace(/^["']|["']$/g, ''),
    )
  const lists = new Set<Outline>()
  const lastOf = (outline: Outline): Outline =>
    (lists.has(outline) && outline.members?.get(String(outline.members.size - 1))) || outline

  let table = root
  const statements = /"""[^]*?"""|'''[^]*?'''|^[\t ]*(?:(\[\[?)([^\]\n]+)\]|([\w"'][^=\n]*)=)/gm
  for (const { 1: bracket, 2: header, 3: key, index } of text.matchAll(statements)) {
    const descend = (from: Outline, dotted: string): Outline =>
      keysOf(dotted).reduce((parent, name) => enter(lastOf(parent), name, index), from)
    if (key) descend(table, key)
    if (header) table = descend(root, header)
    if (bracket !== '[[') continue
    lists.add(table)
    table = enter(table, String(table.members?.size ?? 0), index)
  }
  return root
}

/** JSON is YAML too. */
function outlineOfYaml(text: string): Outline {
  const open: YamlNode[] = [{ offset: 0, children: [] }]
  ;(requireNow('js-yaml') as typeof Yaml).load(text, {
    json: true,
    listener(event, { position, result }) {
      if (event === 'open') {
        SPACE_AND_COMMENTS.lastIndex = position
        SPACE_AND_COMMENTS.test(text)
        open.push({ offset: SPACE_AND_COMMENTS.lastIndex, children: [] })
        return
      }
      const node = open.pop()
      if (node) open.at(-1)?.children.push(Object.assign(node, { value: result }))
    },
  })
  const [root] = open[0]?.children ?? []
  return root ? outlineOfNode(root, root.offset) : { offset: 0 }
}

function outlineOfNode({ value, children }: YamlNode, offset: number): Outline {
  const [first] = children
  if (!first) return { offset }
  // The parser first tries a node as the key of a map, which wraps it once more.
  if (children.length === 1 && first.value === value) return outlineOfNode(first, offset)
  const members = new Map<string, Outline>()
  const step = Array.isArray(value) ? 1 : 2
  for (const [at, child] of children.entries()) {
    if (at % step > 0) continue
    const inner = children[at + step - 1] ?? child
    members.set(String(step === 1 ? at : child.value), outlineOfNode(inner, child.offset))
  }
  return { offset, members }
}
