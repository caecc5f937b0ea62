import { applyEdits, type Edit, type ElementRange, parseElements } from '@pagewright/base/html'
import type { Data } from '@pagewright/base/values'
import { JSX_ELEMENT } from '@pagewright/core/parts'
import { propsOfElement } from '../element-props.ts'
import { JsxElement, MarkdownChildren, type MdxRun, splitAtPlaceholders } from './jsx.ts'

/** A file's Markdown, in which `components` such as `{ h2: Title }` stand for the elements of their names. */
export function bodyWithOverrides(html: string, run: MdxRun, components: Data): MarkdownChildren {
  if (!Object.keys(components).some((name) => /^[a-z]/.test(name))) {
    return new MarkdownChildren(splitAtPlaceholders(html), run)
  }
  const pieces = [...run.pieces]
  const edits: Edit[] = []
  const visit = ({
    name,
    attributes,
    start,
    innerStart,
    innerEnd,
    end,
    children,
  }: ElementRange): void => {
    const type = Object.hasOwn(components, name) && components[name]
    const index =
      type && pieces.push(() => new JsxElement(type, propsOfElement('react', name, attributes))) - 1
    if (type) edits.push({ start, end: innerStart, text: `<${JSX_ELEMENT} data-n="${index}">` })
    children.forEach(visit)
    if (type) edits.push({ start: innerEnd, end, text: `</${JSX_ELEMENT}>` })
  }
  parseElements(html).children.forEach(visit)
  return new MarkdownChildren(splitAtPlaceholders(applyEdits(html, edits)), { ...run, pieces })
}
