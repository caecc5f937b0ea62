import { textContent } from '@pagewright/base/html'
import { withoutExtension } from '@pagewright/base/paths'
import type { Data } from '@pagewright/base/values'
import type { File } from '@pagewright/core/parts'
import { pageOf } from '../model/page.ts'

export interface TreeNode {
  title: string
  /** Neither is set for a folder without an index page. */
  url?: string
  entry?: File
  children: TreeNode[]
  isCurrent: boolean
  /** Whether it is the current page, or lies on the way there. */
  isOpen: boolean
}

interface Grown {
  /** All that the nodes were made from. */
  inputs: unknown[]
  roots: TreeNode[]
  parents: Map<TreeNode, TreeNode | undefined>
  nodes: TreeNode[]
}

/** Makes the filter `tree`. Pages share their nodes, except those on the way to each. */
export function createTreeFilter(): (entries: File[], page?: Data) => TreeNode[] {
  const known = new WeakMap<File, Grown>()
  return (entries, page) => {
    if (entries.length === 0) return []
    const inputs = []
    for (const entry of entries) inputs.push(entry, entry.url, titleOf(entry))
    let grown = known.get(entries[0]!)
    if (
      grown?.inputs.length !== inputs.length ||
      inputs.some((it, at) => it !== grown!.inputs[at])
    ) {
      known.set(entries[0]!, (grown = { inputs, ...grow(entries) }))
    }
    const current =
      page &&
      (grown.nodes.find(({ url }) => url === page.url) ??
        grown.nodes.find(({ entry }) => page.number && entry!.source === page.source))
    const way = new Set<TreeNode>()
    for (let node = current; node; node = grown.parents.get(node)) way.add(node)
    const open = (node: TreeNode): TreeNode =>
      way.has(node)
        ? { ...node, children: node.children.map(open), isCurrent: node === current, isOpen: true }
        : node
    return grown.roots.map(open)
  }
}

function titleOf(entry: File): unknown {
  if (entry.title) return entry.title
  const page = pageOf(entry)
  // The body of a template may be the very one that is asking.
  const written = page?.isTemplate && /^#+ +(.+)|<h[1-6][^>]*>(.+?)<\/h/m.exec(page.document.body)
  const text = written ? textContent(written[1] ?? written[2]!) : page?.headings?.[0]?.text
  return /\{[{%]|<%/.test(text ?? '') && written ? undefined : text
}

function grow(entries: File[]): Omit<Grown, 'inputs'> {
  const paths = entries.map((entry) => withoutExtension(String(entry.source ?? '')).split('/'))
  let shared = 0
  while (paths.every((path) => shared < path.length - 1 && path[shared] === paths[0]![shared])) {
    shared++
  }

  const roots: TreeNode[] = []
  const parents = new Map<TreeNode, TreeNode | undefined>()
  const byPath = new Map<string, TreeNode>()
  const siblingsOf = (node: TreeNode): TreeNode[] => parents.get(node)?.children ?? roots
  function nodeAt(path: string[]): TreeNode {
    let node = byPath.get(path.join('/'))
    if (node) return node
    node = {
      title: path.at(-1)!,
      url: undefined,
      entry: undefined,
      children: [],
      isCurrent: false,
      isOpen: false,
    }
    byPath.set(path.join('/'), node)
    parents.set(node, path.length > shared + 1 ? nodeAt(path.slice(0, -1)) : undefined)
    siblingsOf(node).push(node)
    return node
  }

  const nodes = entries.map((entry, index) => {
    const path = paths[index]!
    const isIndex = path.at(-1) === 'index'
    let node = nodeAt(isIndex && path.length > shared + 1 ? path.slice(0, -1) : path)
    // Another source has the same name.
    if (node.entry) node = nodeAt([...path.slice(0, -1), `${path.at(-1)} ${index}`])
    // A folder stands where its index page does.
    const siblings = siblingsOf(node)
    siblings.push(...siblings.splice(siblings.lastIndexOf(node), 1))
    const title = String(titleOf(entry) || path.at(isIndex && path.length > 1 ? -2 : -1))
    return Object.assign(node, { title, url: entry.url, entry })
  })
  return { roots, parents, nodes }
}
