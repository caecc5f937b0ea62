import { expect, test, vi } from 'vitest'
import { createFolder } from '../../../../test/folder.js'
import { toRecordDocument } from './record-document.ts'
import { recordsInFile } from './record-file.ts'
import { SourceFile } from './source-file.ts'

function read(name, text, { isOneRecord = false, timeZone } = {}) {
  const source = new SourceFile(createFolder({ [name]: text }).path(name), { timeZone })
  const reread = vi.spyOn(source, 'dataText')
  const raw = recordsInFile(source, { isOneRecord, timeZone })
  return Object.assign(
    raw.map((record, index) => toRecordDocument(record, 'all', index)),
    { reread },
  )
}
const slugs = (...given) => read(...given).map(({ record }) => record.slug)

test('a slug is its own, or its id, its key, its file name, or made from its title or name', () => {
  const list =
    '- { slug: a, id: 1 }\n- { id: 007, title: T }\n- { title: "C# Äß", name: N }\n- { name: Ida B }'
  expect(slugs('a.yaml', list)).toEqual(['a', '007', 'c-sharp-äß', 'ida-b'])
  expect(slugs('a.yaml', 'ida: { title: T }\ntom: { id: 0 }\nempty:')).toEqual([
    'ida',
    '0',
    'empty',
  ])
  expect(slugs('ida.yaml', 'title: T', { isOneRecord: true })).toEqual(['ida'])
  expect(slugs('a.csv', 'ID,Name\n,Ida\n7,Tom')).toEqual(['ida', '7'])
})

test('a map keeps its order when its keys are numbers', () => {
  expect(slugs('a.json', '{ "$schema": "x", "b": {}, "10": {}, "2": {} }')).toEqual([
    'b',
    '10',
    '2',
  ])
})

test('an empty cell is absent, and dates and switches are read as in front matter', () => {
  const zone = { timeZone: 'Europe/Paris' }
  const [row] = read(
    'a.csv',
    'title,note,since,draft,Content\n2024-03-01,,2024-03-01,no,"a\r\nb"',
    zone,
  )
  const [item] = read('a.yaml', '- { title: 2024-03-01, since: 2024-03-01, draft: no }', zone)
  const meant = { title: '2024-03-01', since: new Date('2024-02-29T23:00Z'), draft: false }
  expect(item.fields).toStrictEqual(meant)
  expect(row.fields).toStrictEqual({ ...meant, Content: 'a\nb', content: 'a\nb' })
  expect(row.body).toBe('a\nb')
})

test.each([
  ['a.yaml', '# People\n- name: A\n\n- boss: { age: 1 }\n  name: B\n  age: 2', 6],
  ['a.yaml', 'a: { age: 1 }\nb:\n  # age: 0\n  age: 2', 4],
  ['a.json', '[\n\t{"name": "A", "age": 1},\n\t{\n\t\t"name": "B",\n\t\t"age": 2\n\t}\n]', 5],
  ['a.json', '{ "items": [{ "name": "A" },\n{ "name": "B" }] }', 2],
  ['a.toml', '[[all]]\nname = "A"\nage = 1\n[[all]]\nname = """\nage = B"""\nage = 2', 7],
  ['a.toml', '[a]\nage = 1\n\n["b c"]\nage = 2', 5],
  ['a.csv', 'name,age\n"A\nA",1\nB,2', 4],
])('finds the line of a field in %s: %j', (name, text, line) => {
  expect(read(name, text)[1].record.placeOf(['age']).line).toBe(line)
})

test('reads a file again only for a fault, and once for them all', () => {
  const all = read('a.json', JSON.stringify([{ id: 1 }, { id: 2 }, { id: 3 }], null, 1))
  expect(all.reread).toHaveBeenCalledTimes(0)
  expect(all.map(({ record }) => record.placeOf(['id']).line)).toEqual([3, 6, 9])
  expect(all.reread).toHaveBeenCalledTimes(1)
})

test.each([
  ['- name: A\n- just text', /a\.yaml:2:3: A record must have keys and values, and this is text/],
  [
    '- name: A\n- age: 3',
    /a\.yaml:2:3: The record has no slug, id, title or name. Its keys are: age/,
  ],
  ['- name: A\n  slug: { current: a }', /a\.yaml:2:3: "slug" must be text/],
  ['- name: A\n  content: [a]', /a\.yaml:2:3: "content" must be text/],
  ['- name: A\n  draft: maybe', /a\.yaml:2:3: "draft" must be true or false/],
  ['- name: A\n  computed: { a: "{{ 1 }}" }', /a\.yaml:2:3: A record cannot have `computed`/],
  ['words', /holds text, not records/],
])('refuses %j', (text, message) => {
  expect(() => read('a.yaml', text)).toThrow(message)
})
