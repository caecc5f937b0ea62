import { decodePath, hasFileType, outputOf } from '@pagewright/base/address'
import { formatDate, printable } from '@pagewright/base/dates'
import { PagewrightError } from '@pagewright/base/errors'
import { type Data, getPath, isPlainObject, slugify, toList } from '@pagewright/base/values'
import { originOf } from '../pipeline/files.ts'
import { nameOf, slugOf } from './source-names.ts'

export interface PatternValues {
  source: string
  fields: Data
  locals?: Data
  /** Counted from 1. */
  page?: number
  timeZone?: string
}

const KEY = /:([\p{L}_][\p{L}\p{N}_]*)((?:\.[\p{L}\p{N}_]+)*)/gu
const DATE_PARTS = new Map([
  ['year', 'YYYY'],
  ['month', 'MM'],
  ['day', 'DD'],
])

/** The output path for a permalink or `dest` such as `/blog/:year/:title/`. */
export function expandPattern(pattern: string, values: PatternValues): string {
  let text = decodePath(pattern).replaceAll('\\', '/')
  if ((values.page ?? 1) === 1) text = withoutPage(text)
  // Decided before the keys are filled in, since a slug such as `node.js` is still a page.
  const isFile = hasFileType(text.replace(/:\w+$/, ''))
  const address = text.replace(KEY, (_, key: string, suffix: string) => {
    const rest = suffix.split('.').slice(1)
    let value = valueOf(key, values)
    while (isPlainObject(value) && rest.length > 0) value = getPath(value, rest.shift()!)
    const part = toPart(value, values.timeZone)
    if (part) return [part, ...rest].join('.')
    const needed = DATE_PARTS.has(key) ? 'date' : key
    throw new PagewrightError(
      'invalid_address',
      `"${pattern}" needs :${key}, and there is no ${needed}.`,
      {
        hint: `Add "${needed}" to the front matter, or take :${key} out of the pattern.`,
      },
    )
  })
  return outputOf(address, isFile)
}

function withoutPage(pattern: string): string {
  return pattern
    .replace(/(?<=^|\/)[^/:]*:page(?:\/|$)/, '')
    .replace(/(?<=^|\/):page(?=\.)/, 'index')
    .replace(/[-_.]?:page\b/, '')
}

function valueOf(key: string, { source, fields, locals, page, timeZone }: PatternValues): unknown {
  const given = (name: string): unknown => getPath(locals, name) ?? getPath(fields, name)
  if (key === 'page') return page
  // A record has no file name.
  if (key === 'name' && !originOf(fields)?.document?.record) {
    return getPath(locals, key) === undefined ? new Verbatim(nameOf(source)) : locals![key]
  }
  const slug = (): string =>
    String(printable(given('slug'), timeZone) ?? '').trim() || slugOf(source)
  if (key === 'slug') return new Verbatim(slug())
  if (key === 'stem' && given(key) === undefined) {
    return new Verbatim(slug().replace(/^\d{4}-\d\d?-\d\d?[-_ .]+(?=.)/, ''))
  }
  const format = DATE_PARTS.get(key)
  return format
    ? (getPath(locals, key) ??
        (formatDate(given('date'), format, undefined, timeZone) || given(key)))
    : given(key)
}

/** Part of a path already, which keeps its case and its slashes. */
class Verbatim extends String {}

function toPart(value: unknown, zone?: string): string {
  if (value instanceof Verbatim) return String(value)
  if (value instanceof Date) return formatDate(value, undefined, undefined, zone)
  return isPlainObject(value)
    ? ''
    : toList(value)
        .map((item) => slugify(String(printable(item, zone))))
        .join('/')
}
