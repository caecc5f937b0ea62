import { positionAt } from '@pagewright/base/errors'
import { attributeOf, scanTags } from '@pagewright/base/html'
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
  /<!--[^]*?-->|\{#[^]*?#\}|<%#[^]*?%>|\{%-?\s*raw\s*-?%\}[^]*?endraw|(?!<script\s(?![^>]*generate)[^>]*\/>)(<script\s[^>]*>)([^]*?)<\/script\s*>/gi

/** Takes `<script generate>` out of a template. Every other line keeps its number. */
export function extractScripts(template: Template): { template: Template; scripts: Script[] } {
  const scripts: Script[] = []
  if (!template.code.includes('generate')) return { template, scripts }

  const code = template.code.replace(
    SCRIPT_OR_COMMENT,
    (whole, opening: string | undefined, inner: string, offset: number) => {
      const tag = opening ? scanTags(opening)[0] : undefined
      if (!tag || !attributeOf(tag, 'generate')) return whole
      const src = attributeOf(tag, 'src')?.value
      const { line, column } = positionAt(template.code, offset + opening!.length)
      scripts.push({
        source: src ? { src } : { code: inner },
        line: line + linesBeforeBody(template.document),
        column,
      })
      const lines = whole.replace(/[^\n]/g, '')
      return template.engine === 'ejs' ? `<%#${lines} %>` : `{#${lines} #}`
    },
  )
  return { template: { ...template, code }, scripts }
}
