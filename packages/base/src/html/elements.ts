import { Parser } from 'htmlparser2'

/** An element, by its place in the HTML. What lies between its children is text and comments. */
export interface ElementRange {
  name: string
  /** Names keep their case, and values are decoded. */
  attributes: Record<string, string>
  start: number
  innerStart: number
  innerEnd: number
  end: number
  children: ElementRange[]
}

/** The elements of a fragment, as the children of a nameless one that spans it all. */
export function parseElements(html: string): ElementRange {
  const end = html.length
  const root: ElementRange = {
    name: '',
    attributes: {},
    start: 0,
    innerStart: 0,
    innerEnd: end,
    end,
    children: [],
  }
  const open = [root]
  let isAtEnd = false
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        const [start, innerStart] = [parser.startIndex, parser.endIndex + 1]
        const element = { name, attributes, start, innerStart, innerEnd: end, end, children: [] }
        open.at(-1)?.children.push(element)
        open.push(element)
      },
      onclosetag(_, isImplied) {
        const element = open.length > 1 && open.pop()
        if (!element || isAtEnd) return
        // An element without an end tag ends where the tag that closes it starts.
        element.innerEnd = Math.max(parser.startIndex, element.innerStart)
        element.end = isImplied ? element.innerEnd : parser.endIndex + 1
      },
    },
    { lowerCaseAttributeNames: false },
  )
  parser.write(html)
  isAtEnd = true
  parser.end()
  return root
}
