import type { Element, ElementContent, Root } from 'hast'
import { withoutEscaped } from './escapes.ts'

const MARKER = /^\[!(note|tip|important|warning|caution)\][ \t]*/i

/** Gives `> [!NOTE]` the markup that GitHub does. What follows the marker on its line is the title. */
export function addCallouts(parent: Root | Element, source: string): void {
  for (const node of parent.children) {
    if (node.type !== 'element' || node.tagName === 'p') continue
    if (node.tagName === 'blockquote') convertQuote(node, source)
    addCallouts(node, source)
  }
}

function convertQuote(quote: Element, source: string): void {
  const paragraph = quote.children.find((child) => child.type !== 'text')
  if (paragraph?.type !== 'element' || paragraph.tagName !== 'p') return
  const [first] = paragraph.children
  const marker = first?.type === 'text' && MARKER.exec(withoutEscaped(first, source))
  if (!marker) return

  const kind = marker[1]!.toLowerCase()
  first.value = first.value.slice(marker[0].length)
  const given = takeFirstLine(paragraph.children)
  const name = kind[0]!.toUpperCase() + kind.slice(1)
  const title: Element = {
    type: 'element',
    tagName: 'p',
    properties: { className: ['markdown-alert-title'] },
    children: given.length > 0 ? given : [{ type: 'text', value: name }],
  }
  const rest: ElementContent[] =
    paragraph.children.length > 0 ? [{ type: 'text', value: '\n' }, paragraph] : []
  quote.children.splice(quote.children.indexOf(paragraph), 1, title, ...rest)
  quote.tagName = 'div'
  quote.properties = { className: ['markdown-alert', `markdown-alert-${kind}`], role: 'note' }
}

function takeFirstLine(nodes: ElementContent[]): ElementContent[] {
  const line: ElementContent[] = []
  for (let node; (node = nodes.shift());) {
    if (node.type === 'element' && node.tagName === 'br') continue
    const end = node.type === 'text' ? node.value.indexOf('\n') : -1
    if (node.type !== 'text' || end < 0) {
      line.push(node)
      continue
    }
    const [before, after] = [node.value.slice(0, end), node.value.slice(end + 1)]
    line.push({ ...node, value: before })
    if (after) nodes.unshift({ ...node, value: after })
    break
  }
  return line.filter((node) => node.type !== 'text' || node.value)
}
