import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { createFolder } from '../../../../test/folder.js'
import { check } from '../../../../test/properties.js'
import { decode, normalizeLineEnds } from './decode.ts'
import { SourceFile } from './source-file.ts'

const read = (contents, name = 'a.md') =>
  new SourceFile(createFolder({ [name]: contents }).path(name))
const fault = (fields) => expect.objectContaining(fields)

describe('encodings', () => {
  const text = '---\ntitle: Café “€”\n---\nDéjà\nvu\n'
  const windows1252 = Buffer.from(text.replace('“€”', '\x93\x80\x94'), 'latin1')

  test.each([
    ['UTF-8 with a mark', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['UTF-16 LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
    ['Windows-1252', windows1252],
  ])('%s', (_, contents) => {
    expect(read(contents).document()).toMatchObject({
      fields: { title: 'Café “€”' },
      body: 'Déjà\nvu\n',
    })
  })

  test('a code page is a guess, and says so', () => {
    expect(read(windows1252).document().warnings).toEqual([
      fault({ code: 'invalid_encoding', line: 2 }),
    ])
  })

  test('a stray byte in UTF-8 is an error at its line', () => {
    const bytes = Buffer.concat([Buffer.from('é é\nb'), Buffer.from([0xe9])])
    expect(() => read(bytes).document()).toThrow(fault({ code: 'invalid_encoding', line: 2 }))
  })

  test('another code page is refused rather than garbled', () => {
    const windows1251 = Buffer.from('a\n\xCF\xF0\xE8\xE2\xE5\xF2', 'latin1')
    expect(() => read(windows1251).document()).toThrow(fault({ code: 'invalid_encoding', line: 2 }))
  })

  test('a binary file is no document', () => {
    expect(read(Buffer.from([0x89, 0x50, 0, 1, 2])).document()).toBeNull()
  })

  test('data files are decoded in the same way', () => {
    expect(read(Buffer.from('\uFEFF{"a": "é"}\r\n', 'utf16le'), 'a.JSON').data().value).toEqual({
      a: 'é',
    })
  })
})

test('a text is the same in every encoding and with every line end', () => {
  const lines = fc.array(fc.string({ unit: 'grapheme' }), { minLength: 1 })
  const encoders = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\uFEFF${text}`),
    (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  ]
  check(
    fc.property(
      lines,
      fc.constantFrom('\n', '\r\n', '\r'),
      fc.constantFrom(...encoders),
      (parts, end, encode) => {
        expect(normalizeLineEnds(decode(encode(parts.join(end)), 'a.md').text)).toBe(
          parts.join('\n'),
        )
      },
    ),
  )
})

test('any bytes decode, count as binary, or are refused by name', () => {
  check(
    fc.property(fc.uint8Array({ maxLength: 40 }), (bytes) => {
      try {
        expect(decode(Buffer.from(bytes), 'a.md')?.text ?? '').not.toContain('\uFFFD')
      } catch (error) {
        expect(error.code).toBe('invalid_encoding')
      }
    }),
  )
})
