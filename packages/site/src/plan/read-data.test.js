import { describe, expect, test } from 'vitest'
import { buildSite, failureOf } from '../../../../test/site.js'

test('a broken data file is a warning until something reads it', async () => {
  const files = {
    'data/a.json': '{\n// mine\n}',
    'data/b.json': '1',
    'data/b.yaml': '2',
    'content/a.md': '',
  }
  expect((await buildSite(files)).logged()).toMatch(/2 warnings[^]*a\.json:2[^]*option `data`/)
  expect(await failureOf({ ...files, 'content/b.njk': '{{ data.a }}' })).toMatch(/a\.json:2/)
  expect(await failureOf({ ...files, 'content/b.njk': '{{ data.b }}' })).toMatch(/b\.yaml.*b\.json/)
  const importer = {
    'index.html':
      '<script type="module">import s from "virtual:pagewright/site"; alert(s)</script>',
  }
  expect(await failureOf({ ...files, ...importer })).toMatch(/a\.json:2/)
})

const layout = (code) => ({ 'layouts/default.njk': code })

describe('tables', () => {
  const rows = [
    { name: 'Zoë, "Z"', price: '1,50' },
    { name: 'Al', price: '007' },
  ]
  const read = async (files) =>
    JSON.parse(
      (await buildSite({ ...layout('{{ data.t | json }}'), 'content/a.md': '', ...files })).page(
        'a',
      ),
    )

  test.each([
    ['t.csv', 'name,price\n"Zoë, ""Z""","1,50"\nAl,007\n'],
    ['t.csv', '\uFEFFname;price\r\n"Zoë, ""Z""";1,50\r\n;\r\n\r\nAl;007'],
    ['t.csv', 'Prices in May,,\n,,\nname,price,\n"Zoë, ""Z""","1,50",\nAl,007,\n'],
    ['t.tsv', 'name;price\n"Zoë, ""Z""";1,50\nAl;007'],
    ['t.csv', 'sep=;\nname;price\n"Zoë, ""Z""";1,50\nAl;007'],
    ['t.tsv', Buffer.from('\uFEFFname\tprice\n"Zoë, ""Z"""\t1,50\nAl\t007', 'utf16le')],
  ])('are read as spreadsheets save them: %#', async (name, text) => {
    expect(await read({ [`data/${name}`]: text })).toEqual(rows)
  })

  test('yield to other data of the same name', async () => {
    expect(await read({ 'data/t.csv': 'a\n1', 'data/t.yaml': 'own' })).toBe('own')
  })

  test.each([
    ['a,b\n1,2\n1,2,3', /t\.csv:3[^]*3 values[^]*title above the header/],
    ['a,b\n"1,2\n', /t\.csv:2[^]*not closed/],
    ['a,a\n1,2', /t\.csv:1[^]*two columns/],
  ])('are at fault when read: %j', async (text, message) => {
    await expect(read({ 'data/t.csv': text })).rejects.toThrow(message)
  })
})
