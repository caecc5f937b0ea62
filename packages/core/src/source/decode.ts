import { isUtf8 } from 'node:buffer'
import { PagewrightError, positionAt } from '@pagewright/base/errors'

export interface Decoded {
  text: string
  /** Set when the encoding had to be assumed. */
  warning?: PagewrightError
}

const SAVE_AS_UTF8 = 'Save the file as UTF-8.'

// Bytes 0x80 to 0x9F. Some versions of Node decode this code page as Latin-1, which lacks them.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ'

/** The text of a file, without its byte-order mark, or nothing for a binary file. */
export function decode(bytes: Buffer, file: string): Decoded | undefined {
  const wide = wideEncoding(bytes)
  if (wide) return { text: decodeWide(bytes, wide, file) }
  if (bytes.includes(0)) return undefined
  if (!isUtf8(bytes)) return decodeLegacy(bytes, file)
  const text = bytes.toString()
  return { text: text.startsWith('\uFEFF') ? text.slice(1) : text }
}

export function normalizeLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\r\n|\r\n?/g, '\n') : text
}

function wideEncoding(bytes: Buffer): string | undefined {
  if (bytes.length < 2) return undefined
  const mark = bytes.readUInt16BE(0)
  const next = bytes.length >= 4 ? bytes.readUInt16BE(2) : undefined
  if ((mark === 0xfffe && next === 0) || (mark === 0 && next === 0xfeff)) return 'utf-32'
  if (mark === 0xfffe) return 'utf-16le'
  if (mark === 0xfeff) return 'utf-16be'

  // Without a mark, UTF-16 shows as ASCII with a zero beside each character.
  if (bytes.length % 2 === 1 || (bytes[0] !== 0 && bytes[1] !== 0)) return undefined
  const start = bytes.toString('latin1', 0, 8)
  if (/^(?:[\s!-~]\0)+$/.test(start)) return 'utf-16le'
  return /^(?:\0[\s!-~])+$/.test(start) ? 'utf-16be' : undefined
}

function decodeWide(bytes: Buffer, encoding: string, file: string): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch (cause) {
    const problem = encoding === 'utf-32' ? 'is UTF-32, which is not read' : 'is damaged UTF-16'
    throw new PagewrightError('invalid_encoding', `The file ${problem}.`, {
      file,
      hint: SAVE_AS_UTF8,
      cause,
    })
  }
}

function decodeLegacy(bytes: Buffer, file: string): Decoded {
  const lossy = bytes.toString()
  const place = { file, ...positionAt(lossy, lossy.indexOf('\uFFFD')), hint: SAVE_AS_UTF8 }
  const count = (pattern: RegExp): number => lossy.match(pattern)?.length ?? 0
  // Reading mostly valid UTF-8 as a code page would garble the valid part.
  if (count(/[\x80-\uFFFC]/g) >= count(/\uFFFD/g)) {
    const message = 'The file mixes UTF-8 with another encoding.'
    throw new PagewrightError('invalid_encoding', message, { ...place, text: lossy })
  }
  const latin1 = bytes.toString('latin1')
  // In a Western language, accented letters stand among plain ones. In other code pages they run on.
  const inRuns = latin1.match(/[\x80-\xFF]{4,}/g)?.join('').length ?? 0
  if (inRuns * 2 > latin1.match(/[\x80-\xFF]/g)!.length) {
    const message = 'The file is neither UTF-8 nor Windows-1252, and does not say what it is.'
    throw new PagewrightError('invalid_encoding', message, place)
  }
  const text = latin1.replace(/[\x80-\x9F]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]!)
  const message = 'The file is not UTF-8, so it was read as Windows-1252.'
  return { text, warning: new PagewrightError('invalid_encoding', message, { ...place, text }) }
}
