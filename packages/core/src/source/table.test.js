import { expect, test } from 'vitest'
import { parseTable } from './table.ts'

test.each([
  'title\nHome | Site\nAbout | Site\nBlog | Site',
  'Page title\nHome | Site\nA, B | Site',
  'Name\nSmith; John\nDoe; Jane',
  'tags\nred;green\nblue;black',
  'Tags\nred;green\nblue;black;white\ngrey',
  'Tags\nred|green',
  'price\n1,50\n2,75',
])('%j has one column', (text) => {
  const [name, ...values] = text.split('\n')
  expect(parseTable(text, 'a.csv')).toEqual({ value: values.map((value) => ({ [name]: value })) })
})

test.each(['staff;\n', 'staff\n\n', 'sep=;\nstaff\n'])('%j is a title', (title) => {
  const value = [{ name: 'Al', role: 'cook' }]
  expect(parseTable(`${title}name;role\nAl;cook`, 'a.csv')).toEqual({ value })
})

test('a header above numbers is known for one', () => {
  const value = [{ name: 'Al', age: '7' }]
  expect(parseTable('staff\nname | age\nAl | 7', 'a.csv')).toEqual({ value })
})

test('a line that could be either is a title, with a warning whose remedy works', () => {
  const text = 'Staff\nname;role\nAl;cook'
  const { value, warning } = parseTable(text, 'a.csv')
  expect(value).toEqual([{ name: 'Al', role: 'cook' }])
  expect(warning).toMatchObject({ line: 1, hint: expect.stringContaining('sep=,') })
  expect(parseTable(`sep=,\n${text}`, 'a.csv').value).toEqual([
    { Staff: 'name;role' },
    { Staff: 'Al;cook' },
  ])
})

test('a column without a name is kept only if it has values', () => {
  expect(parseTable('a,,,__proto__\n1,,2,3', 'a.csv').value.map(Object.entries)).toEqual([
    [
      ['a', '1'],
      ['', '2'],
      ['__proto__', '3'],
    ],
  ])
})
