import { basename } from 'node:path'
import { optionalDate } from '@pagewright/base/dates'
import { PagewrightError } from '@pagewright/base/errors'
import { extensionOf, withoutExtension } from '@pagewright/base/paths'
import { type Data, isPlainObject, setOwn } from '@pagewright/base/values'
import { dataFormatOf } from './data.ts'
import { DataLocator } from './data-locator.ts'
import { describeValue, type RawRecord } from './record-document.ts'
import type { SourceFile } from './source-file.ts'
import { isTextKey, keepWrittenText, parseAsText } from './written-text.ts'

type Path = (string | number)[]

/** The records of a data file: itself if it `isOneRecord`, and else those of its list or map. */
export function recordsInFile(
  source: SourceFile,
  { isOneRecord, timeZone }: { isOneRecord: boolean; timeZone?: string },
): RawRecord[] {
  const { file } = source
  const { value } = source.data()
  let made: DataLocator | undefined
  const locator = (): DataLocator => (made ??= new DataLocator(source))
  let asText: Data | undefined

  function recordAt(path: Path, given: unknown, key?: string): RawRecord {
    const placeOf: NonNullable<RawRecord['written']>['placeOf'] = (inner, ...rest) =>
      locator().placeOf([...path, ...inner], ...rest)
    return {
      value: isPlainObject(given) ? asMeant(given, path) : given,
      key,
      written: { file, placeOf },
    }
  }

  function asMeant(record: Data, path: Path): Data {
    const format = dataFormatOf(extensionOf(file))
    if (!format) return readCells(record, timeZone)
    const written = (): Data =>
      path.reduce<Data>(
        (parent, key) => Object(parent[key]),
        (asText ??= parseAsText({ source: source.dataText(), format })),
      )
    // A number in JSON has no leading zeros to lose.
    return keepWrittenText(record, written, format === 'json' ? isTextKey : isName)
  }

  if (isOneRecord) {
    if (!Array.isArray(value)) return [recordAt([], value ?? {}, withoutExtension(basename(file)))]
    throw new PagewrightError(
      'invalid_data',
      'The file holds a list, and with a glob each file is one record.',
      {
        file,
        hint: 'To make a collection of this list, give `entries` the path of this file alone.',
      },
    )
  }
  if (value == null) return []
  if (Array.isArray(value)) return value.map((item, index) => recordAt([index], item))
  if (!isPlainObject(value)) {
    throw new PagewrightError(
      'invalid_data',
      `The file holds ${describeValue(value)}, not records.`,
      {
        file,
        hint: 'Write a list of records, or a map from slug to record.',
      },
    )
  }

  // `$schema` is for editors.
  const keys = Object.keys(value).filter((key) => key !== '$schema')
  // TOML can write a list only under a key, and many exports do the same.
  const [only = ''] = keys
  const list = keys.length === 1 && value[only]
  if (Array.isArray(list)) return list.map((item, index) => recordAt([only, index], item))
  // JavaScript puts the keys that are numbers first, in rising order.
  if (keys.some((key) => /^\d+$/.test(key))) {
    keys.sort((a, b) => locator().offsetOf([a]) - locator().offsetOf([b]))
  }
  return keys.map((key) => recordAt([key], value[key] ?? {}, key))
}

function isName(key: string): boolean {
  return isTextKey(key) || key.toLowerCase() === 'id'
}

/** An empty cell is an absent value, and a cell that front matter would take for a date is one. */
function readCells(row: Data, timeZone?: string): Data {
  const record: Data = {}
  for (const [key, cell] of Object.entries(row)) {
    if (cell === '') continue
    const mayBeDate = /^\d{4}-\d/.test(String(cell)) && !isName(key)
    setOwn(record, key, (mayBeDate && optionalDate(cell, timeZone)) || cell)
  }
  return record
}
