import { checkKeys, PagewrightError, suggest } from '@pagewright/base/errors'

/** Throws if `value` will not do. `name` is the path to it, as `links.check`. */
export type Rule = (value: unknown, name: string) => void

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

function is(expected: string, test: (value: unknown) => boolean): Rule {
  return (value, name) => test(value) || refuse(name, value, expected)
}

const isText = (value: unknown): boolean => typeof value === 'string'
const isSwitch = (value: unknown): boolean => typeof value === 'boolean'
const list = is('a list', Array.isArray)
const object = is(
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
)

/** What the checks of options are made from. */
export const expecting = {
  is,
  list,
  object,
  text: is('text', isText),
  toggle: is('true or false', isSwitch),
  fn: is('a function', (value) => typeof value === 'function'),
  count: is('a whole number', (value) => Number.isInteger(value) && Number(value) >= 0),
  globs: is('a glob or a list of globs', (value) =>
    [value].flat().every((glob) => isText(glob) && glob !== ''),
  ),

  oneOf(...words: string[]): Rule {
    return (value, name) =>
      words.includes(value as string) ||
      refuse(name, value, `one of ${words.join(', ')}`, suggest(String(value), words))
  },

  listOf(rule: Rule): Rule {
    return (value, name) => {
      list(value, name)
      for (const [index, item] of (value as unknown[]).entries()) rule(item, `${name}[${index}]`)
    }
  },

  shape(rules: Record<string, Rule>, required: string[] = []): Rule {
    return (value, name) => {
      object(value, name || 'options')
      const prefix = name && `${name}.`
      checkKeys(value as object, Object.keys(rules), prefix)
      for (const [key, rule] of Object.entries(rules)) {
        const inner = (value as Record<string, unknown>)[key]
        if (inner !== undefined || required.includes(key)) rule(inner, prefix + key)
      }
    }
  },

  toggleOr(rule: Rule): Rule {
    return (value, name) => isSwitch(value) || rule(value, name)
  },

  textOr(rule: Rule): Rule {
    return (value, name) => isText(value) || rule(value, name)
  },
}
