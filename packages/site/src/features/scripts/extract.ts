import { positionAt } from '@pagewright/base/errors'
import { applyEdits, attributeOf, type Edit, scanTags } from '@pagewright/base/html'
import { blankOut, replaceSpans } from '@pagewright/base/values'
import { linesBeforeBody, type Template } from '@pagewright/core/parts'

export interface Script {
  /** The function's source, or the path of the module that exports it. */
  source: { code: string } | { src: string }
  /** Where the code starts in the template's file, from 1. */
  line: number
  column: number
}

// A template is not HTML yet, so a tokenizer would trip on `<% if (a < b) %>` before the script.
const SCRIPT_OR_COMMENT =
  /<!--|\{#|<%#|\{%-?\s*raw\s*-?%\}|<(script)(?=\s)(?!(?![^<>]*generate)[^<>]*\/>)/gi
const CLOSINGS: Record<string, string> = { '<!--': '-->', '{#': '#}', '<%#': '%>' }
const SCRIPT = /(<script\s[^>]*>?)(?:(?<=\/>)(?<!generate[^<>]*>)|([^]*?)(<\/script\s*>|$))/gi

/** Takes `<script generate>` out of a template. Every other line keeps its number. */
export function extractScripts(template: Template): { template: Template; scripts: Script[] } {
  const scripts: Script[] = []
  if (!template.code.includes('generate')) return { template, scripts }

  const uncommented = replaceSpans(
    template.code,
    SCRIPT_OR_COMMENT,
    ([opening, name]) => (name ? `</${name}` : (CLOSINGS[opening] ?? 'endraw')),
    (span) => (/^<script/i.test(span) ? span : blankOut(span)),
  )
  const edits: Edit[] = []
  for (const match of uncommented.matchAll(SCRIPT)) {
    const { 0: whole, 1: opening = '', 2: inner = '', 3: closing, index } = match
    const tag = closing ? scanTags(opening)[0] : undefined
    if (!tag || !attributeOf(tag, 'generate')) continue
    const src = attributeOf(tag, 'src')?.value
    const { line, column } = positionAt(template.code, index + opening.length)
    scripts.push({
      source: src ? { src } : { code: inner },
      line: line + linesBeforeBody(template.document),
      column,
    })
    const lines = whole.replace(/[^\n]/g, '')
    const text = template.engine === 'ejs' ? `<%#${lines} %>` : `{#${lines} #}`
    edits.push({ start: index, end: index + whole.length, text })
  }
  return { template: { ...template, code: applyEdits(template.code, edits) }, scripts }
}
