import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { createFolder } from '../../../test/folder.js'
import { parseDate } from '../../base/src/dates/parse-date.ts'
import { parseDocument } from '../src/source/document.ts'
import { Folder } from '../src/source/folder.ts'
import { SourceFile } from '../src/source/source-file.ts'

const read = (contents, name = 'a.md') =>
  new SourceFile(createFolder({ [name]: contents }).path(name))
const parse = (text) => parseDocument(text, '/a.md')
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

describe('front matter', () => {
  test.each([
    ['YAML', '---\ntitle: A\n---\nx'],
    ['blank lines before it', '\n \n---\ntitle: A\n---\nx'],
    ['spaces after the fences', '---  \ntitle: A\n--- \t\nx'],
    ['a blank line inside', '---\n\ntitle: A\n\n---\nx'],
    ['dots to close', '---\ntitle: A\n...\nx'],
    ['a key that starts like a fence', '---\ntitle: A\n---x: 1\n---\nx'],
    ['four dashes', '----\ntitle: A\n----\nx'],
    ['TOML', '+++\ntitle = "A"\n+++\nx'],
    ['labelled TOML', '---toml\ntitle = "A"\n---\nx'],
    ['labelled JSON', '---json\n{ "title": "A" }\n---\nx'],
    ['JSON in dashes', '---\n{ "title": "A" }\n---\nx'],
    ['JSON in semicolons', ';;;\n"title": "A"\n;;;\nx'],
    ['bare JSON', '{\n  "title": "A"\n}\nx'],
  ])('%s', (_, text) => {
    expect(parse(text)).toMatchObject({ fields: { title: 'A' }, body: 'x', warnings: [] })
  })

  test.each(['---\n---\nx', '---\n\n---\nx', '---\n# only a comment\n---\nx'])(
    'empty: %j',
    (text) => {
      expect(parse(text).body).toBe('x')
    },
  )

  test.each([
    '---\n\nA rule, then text.\n',
    '---\nA rule, text, and a rule.\n\n---\nMore.',
    '---\n\n# A heading\n\n---\n',
    '---\n\n- a\n- list\n\n---\n',
    '---\n\nAs I said: this, and: that.\n\n---\n',
    'Date: to be decided\n---\n',
    '{{ a }}\n',
  ])('a document that has none: %j', (text) => {
    expect(parse(text)).toMatchObject({ body: text, warnings: [] })
  })

  test.each([
    ['unclosed', '---\ntitle: A\n\nText.', 1],
    ['unclosed TOML', '+++\ntitle = "A"\n', 1],
    ['a colon in a value', '\n---\nx: 1\ntitle: a: b\n---\n', 4],
    ['a repeated key', '---\na: 1\na: 2\n---\n', 3],
    ['no space after the colon', '---\ndraft:true\n---\n', 1],
    ['bad TOML', '+++\na = 1\nb = oops\n+++\n', 3],
    ['an impossible date in TOML', '+++\ndate = 2023-02-30\n+++\n', 2],
    ['bad JSON', '---json\n{\n"a": 1,\n"b": oops\n}\n---\n', 4],
    ['a draft that is neither', '---\na: 1\ndraft: maybe\n---\n', 3],
    ['a key given twice in two cases', '---\nDraft: true\ndraft: false\n---\n', 2],
    ['code', '---js\n{ a: process.exit(1) }\n---\n', 1],
    ['a YAML tag for code', '---\na: !!js/function "f() {}"\n---\n', 2],
  ])('%s is an error at its line, every time', (_, text, line) => {
    for (let round = 0; round < 2; round++) {
      expect(() => parse(text)).toThrow(fault({ code: 'invalid_frontmatter', file: '/a.md', line }))
    }
  })

  test('without its opening fence it is read, with a warning', () => {
    expect(parse('title: A\ndraft: true\n---\nx')).toMatchObject({
      fields: { draft: true },
      body: 'x',
      warnings: [fault({ line: 1 })],
    })
  })

  test.each(['Draft: true', 'draft: "true"', 'draft: yes', 'DRAFT: On', 'draft: 1'])(
    '%s is a draft',
    (line) => {
      expect(parse(`---\n${line}\n---\n`).fields.draft).toBe(true)
    },
  )

  test.each(['draft: "false"', 'draft: no', 'draft:'])('%s is not', (line) => {
    expect(parse(`---\n${line}\n---\n`).fields.draft).toBe(false)
  })

  test('values keep their meaning', () => {
    const { fields } = parse(
      '---\ntime: 12:30\ncountry: no\nlate: 2023-02-30\n__proto__: { draft: true }\n---\n',
    )
    expect(Object.entries(fields)).toEqual([
      ['time', '12:30'],
      ['country', 'no'],
      ['late', '2023-02-30'],
      ['__proto__', { draft: true }],
    ])
    expect(fields.draft).toBeUndefined()
  })
})

describe('dates', () => {
  test.each([
    ['2024-03-01', '2024-03-01T00:00'],
    ['2014-1-15', '2014-01-15T00:00'],
    ['2024/03/01', '2024-03-01T00:00'],
    ['20240301', '2024-03-01T00:00'],
    ['2024-02-29T23:30', '2024-02-29T23:30'],
    ['2024-03-01 09:30:00 +0100', '2024-03-01T08:30'],
    ['2024-03-01T09:30:00-08:00', '2024-03-01T17:30'],
    ['January 5, 2024', '2024-01-05T00:00'],
    ['Sept. 3rd 2024 at 2:15 pm', '2024-09-03T14:15'],
    ['5 jan 2024', '2024-01-05T00:00'],
    ['Fri, 05 Jan 2024 10:00:00 GMT', '2024-01-05T10:00'],
    ['25/12/2024', '2024-12-25T00:00'],
    ['12/25/2024', '2024-12-25T00:00'],
  ])('%s', (text, expected) => {
    expect(parseDate(text)).toEqual(new Date(`${expected}Z`))
  })

  test.each([
    ['03/04/2024', 'could be read two ways'],
    ['1.2.2024', 'could be read two ways'],
    ['2023-02-29', 'does not exist'],
    ['2024-13-01', 'does not exist'],
    ['31 April 2024', 'does not exist'],
    ['2024-03-01T25:00', 'does not exist'],
    ['1/2/24', 'is not in a known form'],
    ['soon', 'is not in a known form'],
  ])('%s %s', (text, problem) => {
    expect(parseDate(text)).toBe(problem)
  })
})

describe('folders', () => {
  test("leave out editors' files", () => {
    const litter = [
      'a.md~',
      '.a.md.swp',
      '#a.md#',
      '.#a.md',
      'a.md.tmp',
      'a.md___jb_tmp___',
      '~$a.docx',
      'Thumbs.db',
      '.git/x',
      '4913',
    ]
    const { root } = createFolder(
      Object.fromEntries([...litter, 'a.md', '#1.md'].map((name) => [name, ''])),
    )
    expect([...new Folder(root).files.keys()]).toEqual(['#1.md', 'a.md'])
  })

  test.skipIf(process.platform === 'win32')('hold names that a glob would trip on', () => {
    const names = ['(a)/[b].md', '*/!c.md', 'line\nbreak/d\ne.md', '{f,g}.md']
    const { root } = createFolder(Object.fromEntries(names.map((name) => [name, ''])), '[site] (1)')
    expect([...new Folder(root).files.keys()]).toEqual(names)
  })

  test.skipIf(process.platform === 'win32')('follow links, but not in circles', () => {
    const folder = createFolder({
      'content/a/x.md': '',
      'content/b/y.md': '',
      'elsewhere/z.md': '',
    })
    const links = {
      'a/up': '..',
      'a/self': 'self',
      'a/gone': 'nowhere',
      'a/to-b': '../b',
      'b/to-a': '../a',
      far: '../elsewhere',
      'one.md': '../elsewhere/z.md',
    }
    for (const [name, target] of Object.entries(links)) {
      fs.symlinkSync(target, folder.path('content', name))
    }
    expect([...new Folder(folder.path('content')).files.keys()]).toEqual([
      'a/to-b/y.md',
      'a/x.md',
      'b/to-a/x.md',
      'b/y.md',
      'far/z.md',
      'one.md',
    ])
  })
})
