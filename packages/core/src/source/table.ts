import { PagewrightError, positionAt } from '@pagewright/base/errors'
import { requireNow } from '@pagewright/base/tasks'
import type { Data } from '@pagewright/base/values'
import type Papa from 'papaparse'

interface Row {
  cells: string[]
  /** Where it starts in the text. */
  offset: number
  isBadlyQuoted: boolean
}

/** A CSV or TSV file as a list of rows, by the names in its header. Every value is text. */
export function parseTable(text: string, file: string): Data[] {
  const refuse = (row: Row, reason: string, hint: string): never => {
    throw new PagewrightError('invalid_data', reason, {
      file,
      text,
      line: positionAt(text, row.offset).line,
      hint,
    })
  }
  // Excel's own way to name the delimiter.
  const [declaration = '', declared] = /^"?sep=(.)"?\n/i.exec(text) ?? []
  const body = declaration.replace(/./g, ' ') + text.slice(declaration.length)
  const isTsv = /\.tsv$/i.test(file) && (body.includes('\t') || !/^.*[,;]/.test(body))
  const rows = rowsOf(body, declared ?? findDelimiter(body, isTsv))
  const unquoted = rows.find(({ isBadlyQuoted }) => isBadlyQuoted)
  if (unquoted) {
    refuse(
      unquoted,
      'A quotation mark is not closed, or text follows its end.',
      'Inside a quoted value, write it twice: "say ""hi""".',
    )
  }

  // A title fills only the first cell of its row.
  const first = rows.findIndex(({ cells }) => cells.length > 1)
  const [header, ...records] = rows.slice(usualWidth(rows.slice(1)) > 1 ? first : 0)
  if (!header) return []
  const isUsed = (index: number): boolean =>
    Boolean(header.cells[index]) || records.some(({ cells }) => cells[index])
  const columns = [...header.cells.entries()].filter(([index]) => isUsed(index))
  const twin = columns.find(([index, name]) =>
    columns.some(([other, same]) => other < index && same === name),
  )
  if (twin) {
    refuse(
      header,
      `The header has two columns ${twin[1] ? `called "${twin[1]}"` : 'without a name'}.`,
      'Give each column a name of its own. If this line is a title above the header, remove it.',
    )
  }
  return records.map((row) => {
    if (row.cells.length > header.cells.length) {
      const reason = `This row has ${row.cells.length} values, and the header on line ${positionAt(text, header.offset).line} has ${header.cells.length} names.`
      refuse(
        row,
        reason,
        'Quote a value that holds the delimiter, and name every column. If that line is a title above the header, remove it.',
      )
    }
    return Object.fromEntries(columns.map(([index, name]) => [name, row.cells[index] ?? '']))
  })
}

/** Without empty rows, and without the empty cells at the end of each. */
function rowsOf(text: string, delimiter: string, preview = 0): Row[] {
  const rows: Row[] = []
  let offset = 0
  ;(requireNow('papaparse') as typeof Papa).parse<string[]>(text, {
    delimiter,
    newline: '\n',
    preview,
    step({ data, errors, meta }) {
      const cells = data.map((cell) => cell.trim())
      cells.length = cells.findLastIndex(Boolean) + 1
      if (cells.length > 0) rows.push({ cells, offset, isBadlyQuoted: errors.length > 0 })
      offset = meta.cursor
    },
  })
  return rows
}

/** The commonest, and of two such the wider. */
function usualWidth(rows: Row[]): number {
  const counts = new Map<number, number>()
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1)
  return [...counts].sort(([a, m], [b, n]) => n - m || b - a)[0]?.[0] ?? 0
}

/** The one that splits the most rows alike. A comma is last, since it is also found in numbers. */
function findDelimiter(text: string, isTsv: boolean): string {
  const scored = (isTsv ? ['\t'] : ['\t', ';', ',', '|']).map((delimiter) => {
    const rows = rowsOf(text, delimiter, 50).filter(({ isBadlyQuoted }) => !isBadlyQuoted)
    const width = rows.find(({ cells }) => cells.length > 1)?.cells.length ?? 0
    const fitting = rows.filter(({ cells }) => cells.length > 1 && cells.length <= width)
    // The header, at least, must be split by it.
    const isLate = rows.findIndex(({ cells }) => cells.length > 1) > rows.length / 2
    return { delimiter, score: isLate ? 0 : fitting.length * (1 + width / 1000) }
  })
  const best = scored.reduce((a, b) => (b.score > a.score ? b : a))
  return best.score > 0 || isTsv ? best.delimiter : ','
}
