import type { Element, ElementContent, Root, RootContent } from 'hast'

const PLAIN_TAGS = new Set(
  'p a em strong del code pre span div blockquote ul ol li h1 h2 h3 h4 h5 h6 table thead tbody tr th td'.split(
    ' ',
  ),
)
const PLAIN_PROPERTIES = new Map([
  ...['href', 'id', 'title', 'align', 'style', 'rel', 'target'].map(
    (name) => [name, name] as const,
  ),
  ['className', 'class'],
])
const NEEDS_REFERENCE = /["&'`\0]/

/**
 * Writes out the blocks that hold only everyday markup, exactly as rehype-stringify would and in a
 * fraction of its time, and leaves the rest of the tree to it. It must run after all other plugins.
 */
export function serializePlainBlocks(tree: Root): void {
  tree.children = tree.children.map((node): RootContent => {
    const value = node.type === 'element' ? serializeElement(node) : undefined
    return value === undefined ? node : ({ type: 'raw', value } as RootContent)
  })
}

function serializeElement({ tagName, properties, children }: Element): string | undefined {
  if (!PLAIN_TAGS.has(tagName)) return undefined
  let html = `<${tagName}`
  for (const key in properties) {
    const given = properties[key]
    const name = PLAIN_PROPERTIES.get(key)
    const value = Array.isArray(given) ? given.join(' ').trim() : given
    if (value === undefined) continue
    if (!name || typeof value !== 'string' || NEEDS_REFERENCE.test(value)) return undefined
    html += ` ${name}="${value}"`
  }
  html += '>'
  for (const child of children) {
    const inner = serializeChild(child)
    if (inner === undefined) return undefined
    html += inner
  }
  return `${html}</${tagName}>`
}

function serializeChild(node: ElementContent): string | undefined {
  if (node.type === 'element') return serializeElement(node)
  if (node.type !== 'text') return undefined
  const { value } = node
  return value.includes('&') || value.includes('<')
    ? value.replaceAll('&', '&amp;').replaceAll('<', '&lt;')
    : value
}
