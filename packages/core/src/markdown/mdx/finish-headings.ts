import { escapeHtml, findIds, type Heading, textContent } from '@pagewright/base/html'
import { addAnchors } from '../anchors.ts'
import { createSlugger } from '../heading-ids.ts'
import type { MarkdownEngineOptions, Rendered } from '../markdown-types.ts'
import { UNFINISHED_HEADING } from './mdx-types.ts'

const UNFINISHED = new RegExp(
  `<h([1-6])([^>]*?) id=""([^>]*?) ${UNFINISHED_HEADING}(?:="")?([^>]*)>([^]*?)(?=</h\\1>)`,
  'g',
)

/** Gives their ids to the headings whose expressions have now run, and lists those headings. */
export function finishHeadings(
  html: string,
  { headingIds, anchors }: MarkdownEngineOptions,
): Rendered {
  if (!html.includes(UNFINISHED_HEADING)) return { html, headings: [] }
  const slug = createSlugger(headingIds, findIds(html).filter(Boolean))
  const headings: Heading[] = []
  const finished = html.replace(UNFINISHED, (_, depth: string, ...parts: string[]) => {
    const [attributes, inner = ''] = [parts.slice(0, 3).join(''), parts[3]]
    const text = textContent(inner)
    const id = slug(text)
    headings.push({ depth: Number(depth), id, text })
    return `<h${depth}${id && ` id="${escapeHtml(id)}"`}${attributes}>${inner}`
  })
  return { html: anchors ? addAnchors(finished, headings) : finished, headings }
}
