import { messageOf, PagewrightError } from '@pagewright/base/errors'
import { type Data, setOwn, toList } from '@pagewright/base/values'
import {
  type File,
  placeOfField,
  plainDocument,
  type Template,
  type Templates,
  type Variables,
} from '@pagewright/core/parts'
import { pageOf } from '../model/page.ts'

const ESCAPED: Record<string, string> = {
  amp: '&',
  quot: '"',
  '#39': "'",
  lt: '<',
  gt: '>',
  '#92': '\\',
}

/** Runs the templates in an entry's `computed`, in order. Each gives plain text, and sees those before it. */
export function runComputed(
  templates: Templates,
  file: File,
  variables: Variables,
  only?: string[],
): Data {
  const { entry, locals } = pageOf(file)!
  const page = pageOf(entry)!
  const result: Data = {}
  for (const [key, given] of Object.entries(entry.computed)) {
    const isTemplate = toList(given).every((item) => typeof item === 'string')
    if (
      !isTemplate ||
      given == null ||
      (only ? !only.includes(key) : key === 'permalink' || key === 'slug')
    ) {
      continue
    }
    // `title: "{{ title }}!"` means the title as it was written, however often it is run.
    page.uncomputed ??= Object.create(null) as Data
    if (!(key in page.uncomputed)) page.uncomputed[key] = entry[key]
    const own = locals && key in locals ? {} : { [key]: page.uncomputed[key] }
    const run = (code: string): string => {
      const template: Template = {
        document: plainDocument(code, page.document.file),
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
      if (cause instanceof PagewrightError && cause.file && cause.file !== page.document.file) {
        throw cause
      }
      const ours = cause instanceof PagewrightError ? cause : undefined
      throw new PagewrightError(
        ours?.code ?? 'template_failed',
        `computed.${key}: ${messageOf(cause)}`,
        {
          ...placeOfField(entry, 'computed', key),
          hint: ours?.hint,
          cause,
        },
      )
    }
  }
  return result
}
