import { parseDate } from '@pagewright/base/dates'
import { type ErrorCode, messageOf, PagewrightError, positionAt } from '@pagewright/base/errors'
import { requireNow } from '@pagewright/base/tasks'
import { type Data, LIMITS } from '@pagewright/base/values'
import type * as Yaml from 'js-yaml'
import type * as Toml from 'smol-toml'
import { parseFlatYaml } from './flat-yaml.ts'

export type DataFormat = 'yaml' | 'toml' | 'json'

/** The file that holds a piece of data, and where in it the piece starts. */
export interface DataPlace {
  file: string
  text: string
  offset: number
  code: ErrorCode
}

interface LineAndColumn {
  line?: number
  column?: number
}

const HINTS: Record<DataFormat, string> = {
  yaml: 'Quote a value that holds ": " or starts with a symbol, indent with spaces, and give each key once.',
  toml: 'Write key = "value", with quotes around text.',
  json: 'JSON needs double quotes, and allows no comments and no comma after the last item.',
}

export function dataFormatOf(extension: string): DataFormat | undefined {
  if (extension === 'yml') return 'yaml'
  return Object.hasOwn(HINTS, extension) ? (extension as DataFormat) : undefined
}

/** Parses data without running any of it. */
export function parseData(source: string, format: DataFormat, place: DataPlace): unknown {
  let value
  try {
    value =
      format === 'yaml'
        ? (parseFlatYaml(source) ?? parseYaml(source))
        : format === 'toml'
          ? parseToml(source)
          : JSON.parse(source)
  } catch (cause) {
    const { reason, line = 1, column } = explainSyntax(cause, source, format)
    const isTooDeep = /maxDepth|maxTotalMergeKeys|call stack|excessively nested/.test(reason)
    const code = isTooDeep ? 'limit_exceeded' : place.code
    throw new PagewrightError(code, `Invalid ${format.toUpperCase()}: ${reason}.`, {
      ...place,
      line: positionAt(place.text, place.offset).line + line - 1,
      column,
      hint: isTooDeep ? `Data may nest ${LIMITS.nesting} levels deep.` : HINTS[format],
      cause,
    })
  }
  // The YAML parser limits nesting by itself, but not what aliases expand to.
  if (format !== 'yaml' || source.includes('*')) checkSize(value, source.length, place)
  return value
}

let yamlSchema: Yaml.Schema | undefined

export function parseYaml(source: string): unknown {
  const yaml = requireNow('js-yaml') as typeof Yaml
  // The parser's own timestamps roll over. With ours, 30 February stays a text.
  yamlSchema ??= yaml.DEFAULT_SCHEMA.extend({
    implicit: [
      new yaml.Type('tag:yaml.org,2002:timestamp', {
        kind: 'scalar',
        resolve: (text: string) => /^\d{4}-\d/.test(text) && parseDate(text) instanceof Date,
        construct: parseDate,
      }),
    ],
  })
  return yaml.load(source, { schema: yamlSchema })
}

function parseToml(source: string): unknown {
  const toml = requireNow('smol-toml') as typeof Toml
  for (const match of source.matchAll(/^([\w.\t -]+=[\t ]*)(\d{4}-\d\d-\d\d)/gm)) {
    if (parseDate(match[2]!) instanceof Date) continue
    const position = positionAt(source, match.index + match[1]!.length)
    throw Object.assign(new Error(`the date ${match[2]} does not exist`), position)
  }
  const plain = (value: unknown): unknown => {
    if (value instanceof toml.TomlDate) {
      return value.isTime() ? value.toISOString() : parseDate(value.toISOString())
    }
    if (typeof value !== 'object' || value === null) return value
    if (Array.isArray(value)) return value.map(plain)
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, plain(inner)]))
  }
  return plain(toml.parse(source))
}

function explainSyntax(
  error: unknown,
  source: string,
  format: DataFormat,
): LineAndColumn & { reason: string } {
  const { mark, reason, line, column } = error as Partial<Yaml.YAMLException> & LineAndColumn
  if (mark && reason) return { reason, line: mark.line + 1, column: mark.column + 1 }
  const message = messageOf(error).split('\n', 1)[0]!
  if (format !== 'json') {
    return { reason: message.replace('Invalid TOML document: ', ''), line, column }
  }
  const short = message.replace(/(?: in JSON)? at position.*|, (?:\.\.\.)?".*/, '')
  return { reason: short, ...positionAt(source, jsonFaultOffset(source)) }
}

/** V8 gives no position for some faults, so find the longest start that is only cut short. */
function jsonFaultOffset(source: string): number {
  let [low, high] = [0, source.trimEnd().length]
  while (low < high) {
    const length = Math.ceil((low + high) / 2)
    let isSound = true
    try {
      JSON.parse(source.slice(0, length))
    } catch (error) {
      const message = messageOf(error)
      isSound = /end of JSON/.test(message) || Number(/position (\d+)/.exec(message)?.[1]) >= length
    }
    if (isSound) low = length
    else high = length - 1
  }
  return low
}

function checkSize(root: unknown, sourceLength: number, place: DataPlace): void {
  let budget = sourceLength + LIMITS.valuesFromAliases
  function refuse(problem: string): never {
    throw new PagewrightError('limit_exceeded', `The data ${problem}.`, {
      file: place.file,
      line: positionAt(place.text, place.offset).line,
      hint: 'Flatten the data, and look for YAML aliases (*name) that refer to each other.',
    })
  }
  function visit(value: unknown, depth: number): void {
    budget -= typeof value === 'string' ? 1 + value.length / 100 : 1
    if (budget < 0) refuse(`grows by more than ${LIMITS.valuesFromAliases} values through aliases`)
    if (typeof value !== 'object' || value === null || value instanceof Uint8Array) return
    if (depth > LIMITS.nesting) refuse(`nests more than ${LIMITS.nesting} levels deep`)
    for (const inner of Object.values(value as Data)) visit(inner, depth + 1)
  }
  visit(root, 1)
}
