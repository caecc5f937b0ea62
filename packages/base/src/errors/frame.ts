const CONTEXT_LINES = 2
const WIDTH = 120

/** The lines around a fault, with a mark on it. */
export function codeFrame(text: string | readonly string[], line: number, column?: number): string {
  const first = Math.max(1, line - CONTEXT_LINES)
  const last = line + CONTEXT_LINES
  const lines = (typeof text === 'string' ? text.split(/\r\n?|\n/, last) : text).slice(
    first - 1,
    last,
  )
  const gutter = String(first + lines.length - 1).length
  // A paragraph is often one long line: show the part that holds the fault.
  const shift = column && column > WIDTH ? column - WIDTH / 2 : 0

  return lines
    .map((content, index) => {
      const number = first + index
      const shown = content.slice(shift, shift + WIDTH).replaceAll('\t', ' ')
      const row = `${number === line ? '>' : ' '} ${String(number).padStart(gutter)} | ${shown}`
      if (number !== line || !column) return row.trimEnd()
      return `${row}\n  ${' '.repeat(gutter)} | ${' '.repeat(column - shift - 1)}^`
    })
    .join('\n')
}

/** The line and column, both from 1, of an offset in a text. */
export function positionAt(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|\n/)
  return { line: lines.length, column: lines.at(-1)!.length + 1 }
}
