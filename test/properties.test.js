import { posix } from 'node:path'
import fc from 'fast-check'
import { Parser } from 'htmlparser2'
import { expect, test } from 'vitest'
import { slugify } from '../packages/base/src/values/slug.ts'
import { scanReferences, scanTags } from '../packages/base/src/html/scan.ts'
import { rewriteHtml } from '../packages/site/src/links/rewrite.ts'
import { candidatesFor, decodePath, outputOf, urlOf } from '../packages/base/src/address/address.ts'
import { parseYaml } from '../packages/core/src/source/data.ts'
import { MONTHS, parseDate } from '../packages/base/src/dates/parse-date.ts'
import { decode, normalizeLineEnds } from '../packages/core/src/source/decode.ts'
import { parseFlatYaml } from '../packages/core/src/source/flat-yaml.ts'

const check = (property, numRuns = 500) => fc.assert(property, { seed: 20_240_301, numRuns })
const joined = (pieces, maxLength = 12, separator = '') =>
  fc
    .array(fc.constantFrom(...pieces), { maxLength, size: 'max' })
    .map((parts) => parts.join(separator))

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

test('a day is the same however it is spelled, and exists only if the calendar has it', () => {
  const pad = (value) => String(value).padStart(2, '0')
  const spellings = [
    (y, m, d) => `${y}-${pad(m)}-${pad(d)}`,
    (y, m, d) => `${y}-${m}-${d}`,
    (y, m, d) => `${y}/${pad(m)}/${pad(d)}`,
    (y, m, d) => `${y}-${pad(m)}-${pad(d)}T00:00:00Z`,
    (y, m, d) => `${y}-${pad(m)}-${pad(d)} 05:30 +05:30`,
    (y, m, d) => `${MONTHS[m - 1]} ${d}, ${y}`,
    (y, m, d) => `${d} ${MONTHS[m - 1].slice(0, 3)} ${y}`,
  ]
  const between = (min, max) => fc.integer({ min, max })
  check(
    fc.property(
      between(1900, 2100),
      between(1, 12),
      between(1, 31),
      fc.constantFrom(...spellings),
      (y, m, d, spell) => {
        const date = new Date(Date.UTC(y, m - 1, d))
        expect(parseDate(spell(y, m, d))).toEqual(date.getUTCDate() === d ? date : 'does not exist')
      },
    ),
    2000,
  )
})

test('the quick YAML reader agrees with the parser, or declines', () => {
  const value = joined(
    [
      'a',
      'B c',
      'é',
      '1',
      '07',
      '2024-03-01',
      'T10:00:00Z',
      'true',
      'Null',
      '~',
      ' ',
      ':',
      ': ',
      ' #',
      '#',
      ',',
      ', ',
      '"',
      "'",
      '[',
      ']',
      '{',
      '}',
      '-',
      '*',
      '&',
      '.5',
      '\\',
      '?',
      '|',
      '%',
    ],
    4,
  )
  const line = fc.tuple(
    fc.constantFrom('a: ', 'b: ', 'c:', 'd:  ', 'true: ', '- ', '  - ', '  ', ''),
    value,
    fc.constantFrom('%', '%', '%', '[%]', '[x, %]', '{ k: % }', '{k: 1, j: %}', '"%"'),
  )
  let accepted = 0
  check(
    fc.property(fc.array(line, { minLength: 1, maxLength: 3 }), (lines) => {
      const source = lines
        .map(([start, text, form]) => start + form.replace('%', () => text))
        .join('\n')
      const quick = parseFlatYaml(source)
      if (quick) accepted++
      if (quick) expect(quick).toStrictEqual(parseYaml(source))
    }),
    40_000,
  )
  expect(accepted).toBeGreaterThan(1000)
})

const address = joined([
  '/',
  '/',
  '..',
  '.',
  '\\',
  'a',
  'é',
  'e\u0301',
  ' ',
  '%',
  '%2e',
  '#',
  '?',
  '日',
  "'",
  '(',
  'C:',
  '.html',
])

test('an address is refused, or lies inside the output and is found again by its URL', () => {
  check(
    fc.property(address, (text) => {
      let output
      try {
        output = outputOf(text)
      } catch (error) {
        expect(error.code).toBe('invalid_address')
        return
      }
      expect(posix.resolve('/out', output)).toBe(`/out/${output}`)
      const { pathname, search, hash } = new URL(urlOf(output), 'https://example.com')
      expect(search + hash).toBe('')
      expect(candidatesFor(decodePath(pathname))).toContain(output)
    }),
    3000,
  )
})

test('a slug is one safe part of a path, and its own slug', () => {
  check(
    fc.property(
      fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => text.trim()),
      (text) => {
        expect(slugify(text)).toMatch(/^[^\s/\\.#?%]+$/)
        expect(slugify(slugify(text))).toBe(slugify(text).normalize('NFC'))
      },
    ),
  )
})

const markup = joined(
  [
    '<p>',
    '</p>',
    'text',
    ' < ',
    '>',
    '"',
    '&lt;a href="/code"&gt;',
    '<!--',
    '-->',
    '<!-->',
    '<?x>',
    '</>',
    '<!doctype html>',
    ...'<script>|</script>|<style>|</STYLE >|<textarea>|</textarea>|<title>|</title>'.split('|'),
    '<a href="/a">',
    "<A class='x' HREF='/b?x=1&amp;y=2'>",
    '<img alt="a > b" src=/c>',
    '<a title="<a href=/no>" href="/d"/>',
    '<a href="https://example.com" id="x">',
    '<span class="x">',
  ],
  16,
)

function localReferences(html) {
  const found = []
  new Parser({
    onopentag: (name, { href, src }) => /^(?:a|img)$/.test(name) && found.push(href ?? src),
  }).end(html)
  return found.filter((url) => url?.startsWith('/'))
}

test('jumping over plain markup finds the references that parsing all of it does', () => {
  const of = (tags) =>
    tags.flatMap(({ attributes }) =>
      attributes
        .filter(({ name, value }) => /^(?:href|src)$/.test(name) && value.startsWith('/'))
        .map(({ value }) => value),
    )
  check(
    fc.property(markup, (html) => {
      expect(of(scanTags(html))).toEqual(localReferences(html))
      expect(of(scanReferences(html))).toEqual(localReferences(html))
    }),
    5000,
  )
})

test('rewriting changes every reference, and nothing else', () => {
  check(
    fc.property(markup, (html) => {
      expect(rewriteHtml(html, (url) => url)).toBe(html)
      const moved = rewriteHtml(html, (url) => (url.startsWith('/') ? `/"base"${url}` : url))
      expect(localReferences(moved)).toEqual(localReferences(html).map((url) => `/"base"${url}`))
      expect(moved.match(/<!--|text|\/code|\/no/g)).toEqual(html.match(/<!--|text|\/code|\/no/g))
    }),
    2000,
  )
})
