import { blankOut, replaceSpans } from '@pagewright/base/values'

const NOT_PROSE =
  /<!--|<(pre|code|textarea|style|script|svg|math|PRE|CODE|TEXTAREA|STYLE|SCRIPT)(?=[\s>])|\$\$|\{#/g
const TEMPLATE_CODE = /\{%-?\s*raw\b|\{\{|\{%|<%/g
const CLOSINGS: Record<string, string> = {
  '<!--': '-->',
  $$: '$$',
  '{#': '#}',
  '{{': '}}',
  '{%': '%}',
  '<%': '%>',
}

/** Blanks out comments, maths and the elements that hold code. A script keeps its opening tag. */
export function withoutMarkupCode(
  text: string,
  isTemplate: boolean,
  keepsComments = false,
): string {
  return replaceSpans(
    text,
    NOT_PROSE,
    ([opening, name]) => CLOSINGS[opening] ?? `</${name}>`,
    (span) => {
      if (span.startsWith('<!--') ? keepsComments : span.startsWith('{') && !isTemplate) return span
      const kept = span.startsWith('<script') ? span.indexOf('>') + 1 : 0
      return span.slice(0, kept) + blankOut(span.slice(kept))
    },
  )
}

/** Blanks out what a template engine will replace. `{% block %}` and `{% extends %}` stay. */
export function withoutTemplateCode(text: string): string {
  return replaceSpans(
    text,
    TEMPLATE_CODE,
    ([opening]) => CLOSINGS[opening] ?? 'endraw',
    (span) => (/^\{%-?\s*(?:block|extends)\b/.test(span) ? span : blankOut(span)),
  )
}
