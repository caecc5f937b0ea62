import type { Nodes } from 'mdast'

// Noncharacters, which Unicode reserves for such internal use.
const [OPEN, CLOSE] = ['\uFDD0', '\uFDD1']

/** Hides the braces in code spans and fences from the template engine. No position moves. */
export function hideCode(markdown: string, parse: (markdown: string) => Nodes): string {
  if (!/[`~]/.test(markdown)) return markdown
  let hidden = ''
  let position = 0
  function visit(node: Nodes): void {
    if ('children' in node) return node.children.forEach(visit)
    const { start, end } = node.position!
    const source = markdown.slice(start.offset, end.offset)
    // Indentation is how templates are laid out, so an indented block is not taken for code.
    if (node.type !== 'inlineCode' && !(node.type === 'code' && /^\s*(?:```|~~~)/.test(source))) {
      return
    }
    hidden +=
      markdown.slice(position, start.offset) + source.replaceAll('{', OPEN).replaceAll('}', CLOSE)
    position = end.offset!
  }
  visit(parse(markdown))
  return hidden + markdown.slice(position)
}

export function restoreCode(markdown: string): string {
  return markdown.replaceAll(OPEN, '{').replaceAll(CLOSE, '}')
}
