import { messageOf, PagewrightError } from '@pagewright/base/errors'
import { type Data, setOwn, toList } from '@pagewright/base/values'
import {
  placeOfField,
  plainDocument,
  type Template,
  type Templates,
  type Variables,
} from '@pagewright/core/parts'
import type { Page, SourceEntry } from '../model/page.ts'

const ESCAPED: Record<string, string> = {
  amp: '&',
  quot: '"',
  '#39': "'",
  lt: '<',
  gt: '>',
  '#92': '\\',
}

/**
 * Runs the templates in an entry's `computed`, in order. Each gives plain text, and sees those before
 * it. `written` keeps the values that the fields had before they were first computed.
 */
export function runComputed(
  templates: Templates,
  { entry, locals }: Page<SourceEntry>,
  { variables, written, only }: { variables: Variables; written: Data; only?: string[] },
): Data {
  const { fields, document } = entry
  const result: Data = {}
  for (const [key, given] of Object.entries(fields.computed ?? {})) {
    const isTemplate = toList(given).every((item) => typeof item === 'string')
    if (
      !isTemplate ||
      given == null ||
      (only ? !only.includes(key) : key === 'permalink' || key === 'slug')
    ) {
      continue
    }
    // `title: "{{ title }}!"` means the title as it was written, however often it is run.
    if (!(key in written)) written[key] = fields[key]
    const own = locals && key in locals ? {} : { [key]: written[key] }
    const run = (code: string): string => {
      const template: Template = {
        document: plainDocument(code, document.file),
        code,
        engine: 'nunjucks',
      }
      const text = templates.render(template, { ...variables, ...result, ...own })
      if (typeof text === 'string') {
        return text
          .replace(/&(amp|quot|#39|lt|gt|#92);/g, (_, name: string) => ESCAPED[name]!)
          .trim()
      }
      text.catch(() => {})
      throw new PagewrightError('template_failed', 'an asynchronous filter cannot be used here.')
    }
    try {
      setOwn(result, key, Array.isArray(given) ? given.map(run) : run(given as string))
    } catch (cause) {
      if (cause instanceof PagewrightError && cause.file && cause.file !== document.file) {
        throw cause
      }
      const ours = cause instanceof PagewrightError ? cause : undefined
      throw new PagewrightError(
        ours?.code ?? 'template_failed',
        `computed.${key}: ${messageOf(cause)}`,
        {
          ...placeOfField(fields, 'computed', key),
          hint: ours?.hint,
          cause,
        },
      )
    }
  }
  return result
}
