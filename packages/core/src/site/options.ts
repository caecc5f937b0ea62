import { isPlainObject } from '../base/records.ts'
import { PagewrightError } from '../errors/error.ts'
import { checkKeys, suggest } from '../errors/suggest.ts'
import type { Options } from '../model/options.ts'

/** Throws if `value` will not do. `name` is the path to it, as `links.check`. */
type Rule = (value: unknown, name: string) => void

function refuse(name: string, value: unknown, expected: string, hint?: string): never {
  const shown =
    typeof value === 'function'
      ? 'a function'
      : Array.isArray(value)
        ? 'a list'
        : typeof value === 'object' && value
          ? 'an object'
          : JSON.stringify(value)
  throw new PagewrightError(
    'invalid_option',
    `The option "${name}" must be ${expected}, not ${shown}.`,
    { hint },
  )
}

const is =
  (expected: string, test: (value: any) => boolean): Rule =>
  (value, name) => {
    if (!test(value)) refuse(name, value, expected)
  }
const oneOf =
  (...words: string[]): Rule =>
  (value, name) => {
    if (!words.includes(value as string)) {
      refuse(name, value, `one of ${words.join(', ')}`, suggest(String(value), words))
    }
  }
const listOf =
  (rule: Rule): Rule =>
  (value, name) => {
    list(value, name)
    for (const [index, item] of (value as unknown[]).entries()) rule(item, `${name}[${index}]`)
  }
const shape =
  (rules: Record<string, Rule>, required: string[] = []): Rule =>
  (value, name) => {
    object(value, name || 'options')
    const prefix = name && `${name}.`
    checkKeys(value as object, Object.keys(rules), prefix)
    for (const [key, rule] of Object.entries(rules)) {
      const inner = (value as Record<string, unknown>)[key]
      if (inner !== undefined || required.includes(key)) rule(inner, prefix + key)
    }
  }
/** `rule` judges whatever `test` does not accept. */
const unless =
  (test: (value: unknown) => boolean, rule: Rule): Rule =>
  (value, name) =>
    test(value) || rule(value, name)

const isText = (value: unknown): boolean => typeof value === 'string'
const isSwitch = (value: unknown): boolean => typeof value === 'boolean'
const isGlobs = (value: unknown): boolean =>
  [value].flat().every((glob) => isText(glob) && glob !== '')

const text = is('text', isText)
const toggle = is('true or false', isSwitch)
const list = is('a list', Array.isArray)
const object = is(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
)
const fn = is('a function', (value) => typeof value === 'function')
const count = is('a whole number', (value) => Number.isInteger(value) && value >= 0)
const globs = is('a glob or a list of globs', isGlobs)
const textOrFalse = is('text or false', (value) => isText(value) || value === false)
const plugins: Rule = listOf((value, name) => (Array.isArray(value) ? plugins : fn)(value, name))

const collection = shape({
  pattern: globs,
  sortBy: is('a key or a function', (value) => isText(value) || typeof value === 'function'),
  reverse: toggle,
  filter: fn,
  limit: count,
  refer: toggle,
  metadata: unless(isText, object),
  schema: is(
    'a Standard Schema, such as those of Zod',
    (value) => typeof value?.['~standard']?.validate === 'function',
  ),
  permalink: textOrFalse,
  layout: textOrFalse,
  fields: listOf(text),
})
const defaultsSet = shape({
  pattern: globs,
  defaults: object,
  strategy: oneOf('keep', 'overwrite'),
})
const url = is(
  'a full address, such as "https://example.com"',
  (value) => /^https?:\/\//.test(value) && URL.canParse(value),
)

const RULES: Record<keyof Options, Rule> = {
  content: text,
  layouts: text,
  data: text,
  metadata(value, name) {
    object(value, name)
    const given = (value as Options['metadata'])!.url
    if (given !== undefined) url(given, 'metadata.url')
  },
  collections(value, name) {
    object(value, name)
    for (const [key, inner] of Object.entries(value as object)) {
      ;(isPlainObject(inner) ? collection : globs)(inner, `${name}.${key}`)
    }
  },
  defaults: (value, name) =>
    (Array.isArray(value) ? listOf(defaultsSet) : defaultsSet)(value, name),
  drafts: toggle,
  markdown: shape({
    remarkPlugins: list,
    rehypePlugins: list,
    parser: oneOf('auto', 'remark'),
    templates: toggle,
    highlight: unless(isSwitch, object),
    cache: toggle,
  }),
  nunjucks: shape({ filters: object, globals: object, configure: fn }),
  plugins: shape({ beforeMarkdown: plugins, beforeLayouts: plugins, afterLayouts: plugins }),
  pages: fn,
  links: shape({ check: oneOf('warn', 'error', 'off'), ignore: globs }),
  feeds: listOf(
    shape(
      {
        collection: text,
        path: text,
        format: oneOf('atom', 'rss', 'json'),
        limit: count,
        title: text,
      },
      ['collection'],
    ),
  ),
  sitemap: toggle,
  images: unless(
    isSwitch,
    shape({
      widths: is(
        'a list of widths in pixels',
        (value) =>
          Array.isArray(value) &&
          value.length > 0 &&
          value.every((width) => Number.isInteger(width) && width > 0),
      ),
      formats: listOf(oneOf('avif', 'webp', 'jpeg', 'png')),
      sizes: text,
    }),
  ),
  wholePages: unless(isSwitch, globs),
}

export function checkOptions(options: Options): void {
  shape(RULES)(options, '')
}
