import { describe, expect, test } from 'vitest'
import { parseDocument } from './document.ts'

const parse = (text) => parseDocument(text, '/a.md')
const fault = (fields) => expect.objectContaining(fields)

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
