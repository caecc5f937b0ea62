import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { bare, buildSite, createSite, failureOf, md } from '../../../../../test/site.js'

const listing = (field = 'slug', name = 'all') => ({
  'content/index.njk': `{% for it in collections.${name} %}[{{ it.${field} }}]{% endfor %}`,
  ...bare,
})
const all = (settings) => ({ collections: { all: settings } })

test('records keep their order, unless dates or sortBy give another', async () => {
  const names = Array.from({ length: 12 }, (_, index) => `n${12 - index}`)
  const order = async (records, settings) =>
    (await buildSite(listing(), all({ entries: () => records, ...settings })))
      .page('index.html')
      .match(/\w+/g)
  const records = names.map((name) => ({ name }))
  expect(await order(records)).toEqual(names)
  expect(await order(records, { reverse: true })).toEqual(names.toReversed())
  expect(await order(records, { sortBy: 'name', limit: 2 })).toEqual(['n1', 'n2'])
  expect(
    await order([
      { id: 'b', date: '2 May 2024' },
      { id: '2024-13-45' },
      { id: 'a', date: new Date(0) },
    ]),
  ).toEqual(['a', 'b', '2024', '13', '45'])
})

test('a record has a page only if its collection has a permalink, and no pattern finds it', async () => {
  const records = () => [
    { id: '_a', name: 'Ida B', permalink: '/own/' },
    { id: 'b/c.d', name: 'Tom' },
  ]
  const site = await buildSite(
    { ...listing('source', 'files'), 'content/paged/tom.md': '' },
    {
      collections: {
        files: '**/*.md',
        unpaged: { entries: records },
        paged: { entries: records, permalink: '/people/:name/' },
      },
    },
  )
  expect(site.outputs()).toEqual([
    'index.html',
    'own/index.html',
    'paged/tom/index.html',
    'people/tom/index.html',
  ])
  expect(site.page('index.html')).toBe('[paged/tom.md]')
})

test('a body is Markdown, and is never run', async () => {
  const content = '*{{ 1 + 1 }}*\n\n<<< @/secret.txt'
  const site = await buildSite(
    { ...bare, 'secret.txt': 'SECRET' },
    {
      markdown: { templates: true, includes: true },
      ...all({ entries: () => [{ id: 'a.njk', templates: true, content }], permalink: '/a/' }),
    },
  )
  expect(site.page('a')).toBe('<p><em>{{ 1 + 1 }}</em></p>\n<p>&lt;&lt;&lt; @/secret.txt</p>\n')
})

test('a schema may take the body from another field', async () => {
  const schema = z.object({ text: z.string() }).transform(({ text }) => ({ content: text }))
  const site = await buildSite(
    listing('content'),
    all({ entries: () => [{ id: 1, text: '*a*' }], schema }),
  )
  expect(site.page('index.html')).toBe('[<p><em>a</em></p>\n]')
  expect(site.logged()).toContain('0 warnings')
})

test('a file of records is not published, not in `data`, and not served', async () => {
  const site = createSite(
    {
      ...bare,
      'content/people/ida.yaml': 'phone: PRIVATE',
      'content/people/ida.txt': 'Hers',
      'data/goods.csv': 'name,cost\nRope,PRIVATE',
      'data/other.json': '1',
      'sheet.csv': 'name,cost\nOar,PRIVATE',
      'content/index.njk':
        '{{ data | json }} {{ collections.a[0].slug }} <a href="/sheet.csv"></a>',
    },
    {
      collections: {
        a: { entries: 'content/people/*' },
        b: { entries: './data/goods.csv' },
        c: { entries: 'sheet.csv' },
      },
    },
  )
  await site.build()
  expect(site.outputs()).toEqual(['index.html', 'people/ida.txt'])
  expect(site.page('index.html')).toContain('{"other":1} ida')
  const { text } = await site.dev()
  for (const path of ['/sheet.csv', '/content/people/ida.yaml', '/data/goods.csv']) {
    expect(await text(path)).not.toContain('PRIVATE')
  }
})

describe('a fault names the place', () => {
  const schema = z.object({ age: z.number() })
  test.each([
    [
      'a schema, in a file',
      { 'a.yaml': 'ida: { age: 1 }\ntom:\n  age: old' },
      { entries: 'a.yaml', schema },
      'a.yaml:3:3: age:',
    ],
    [
      'a schema, from a function',
      {},
      { entries: () => [{ id: 7 }], schema },
      'record "7" of "all": age:',
    ],
    [
      'a date',
      { 'a.csv': 'name,date\nA,2024-01-01\nB,01/02/2024' },
      { entries: 'a.csv' },
      'a.csv:3:1: The date "01/02/2024" could be read two ways',
    ],
    [
      'one slug twice',
      { 'a.csv': 'name\nIda\nTom\nIDA' },
      { entries: 'a.csv' },
      'a.csv:4:1: Two records of "all" have the slug "ida". The other is at a.csv:2.',
    ],
    [
      'one slug in two files',
      { 'a/x.json': '{}', 'a/x.yaml': '' },
      { entries: 'a/*' },
      'a/x.yaml:1:1: Two records',
    ],
    [
      'a list under a glob',
      { 'a/x.json': '[]' },
      { entries: 'a/*.json' },
      'a/x.json: The file holds a list',
    ],
    [
      'a missing file',
      {},
      { entries: 'data/a.yaml' },
      '"collections.all.entries" names data/a.yaml, which does not exist',
    ],
    [
      'a public file',
      { 'public/a.json': '[]' },
      { entries: 'public/a.json' },
      'which Vite would publish whole',
    ],
    [
      'a broken link',
      { 'a.yaml': '- id: a\n- id: b\n  content: |\n    Text\n\n    [x](/nowhere/)' },
      { entries: 'a.yaml', permalink: '/:slug/' },
      'a.yaml:6:9: Broken link',
    ],
  ])('%s', async (_, files, settings, message) => {
    expect(await failureOf(files, { ...all(settings), links: { check: 'error' } })).toContain(
      message,
    )
  })
})

test.each([
  [
    { 'content/people/ida.yaml': '', 'content/people/tom.yaml': '' },
    'people/*.yaml',
    "all: { entries: 'content/people/*.yaml' }",
  ],
  [{ 'data/people.csv': 'name' }, 'data/people.csv', "all: { entries: 'data/people.csv' }"],
  [{ 'content/a.md': '' }, { entries: 'content/*.md' }, 'For Markdown files, use `pattern`'],
])('a collection that is empty by mistake gets a warning: %j', async (files, settings, hint) => {
  expect((await buildSite(files, all(settings))).logged()).toContain(hint)
})

test('in dev, files of records are watched: changed, added and removed', async () => {
  const site = createSite(
    { ...listing('name'), 'people/a.yaml': 'name: Ida' },
    all({ entries: 'people/*.yaml' }),
  )
  const { text } = await site.dev()
  expect(await text('/')).toContain('[Ida]')
  site.write('people/a.yaml', 'name: Ada')
  await expect.poll(() => text('/')).toContain('[Ada]')
  site.write('people/b.yaml', 'name: Tom')
  await expect.poll(() => text('/')).toContain('[Ada][Tom]')
  site.remove('people/a.yaml')
  await expect.poll(() => text('/')).not.toContain('[Ada]')
})

test('a function runs once in a build, even one that is planned twice', async () => {
  let calls = 0
  const site = await buildSite(
    { ...listing(), 'content/late.md': md('computed: { draft: "{{ not not collections }}" }') },
    all({ entries: () => [{ id: ++calls }] }),
  )
  expect([site.outputs(), site.page('index.html')]).toEqual([['index.html'], '[1]'])
})
