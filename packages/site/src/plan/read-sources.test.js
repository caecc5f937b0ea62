import fs from 'node:fs'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { bare, buildSite, createSite, failureOf, md } from '../../../../test/site.js'

describe('an underscore', () => {
  const files = { ...bare, 'content/_posts/2020-01-02-a.md': 'A', 'content/_posts/_part.md': '' }

  test('hides no source that a collection with a permalink spells out', async () => {
    const collections = { posts: { pattern: '_posts/*.md', permalink: '/:year/:stem/' } }
    expect((await buildSite(files, { collections })).outputs()).toEqual(['2020/a/index.html'])
  })

  test('that hides every source is a warning', async () => {
    expect((await buildSite(files)).logged()).toMatch(/No page was made[^]*_posts\/\*\.md/)
  })
})

test('layouts and data are read as leniently as pages', async () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')
  const site = await buildSite({
    'layouts/Post.NJK': utf16('\n---\nword: é\n---\n{{ word }}{{ data.a.b }}{{ title }}\n'),
    'data/a.YML': utf16('b: ü\n'),
    'content/a.MARKDOWN': md('Layout: Post\nTITLE: ö'),
  })
  expect(site.page('a')).toBe('éüö\n')
})

test('a binary file passes untouched, whatever its name', async () => {
  const bytes = Buffer.from([0x2d, 0x2d, 0x2d, 0x0a, 0xff, 0x00, 0x0d, 0x0a])
  const site = await buildSite({
    'content/a.bin': bytes,
    'content/b.md': bytes,
    'content/c.html': bytes,
  })
  for (const name of ['a.bin', 'b.md', 'c.html']) {
    expect(fs.readFileSync(site.path('dist', name))).toEqual(bytes)
  }
  expect(site.logged()).toMatch(/b\.md: The file is binary/)
})

test.each([
  [
    { 'content/a.md': md('x: 1\ndate: 03/04/2024') },
    /a\.md:3.*"03\/04\/2024" could be read two ways/,
  ],
  [{ 'content/a.md': md('date: 2023-02-30') }, /a\.md:2.*does not exist/],
  [{ 'content/2023-02-30-a.md': '' }, /2023-02-30-a\.md: .*does not exist/],
  [{ 'content/a.njk': '{{ data.a }}', 'data/a.json': '{\n"a": 1,\n}' }, /a\.json:3/],
  [
    { 'content/a.njk': '{{ data.a }}', 'data/a.json': '1', 'data/a.yaml': '2' },
    /a\.yaml: data\/a\.json/,
  ],
])('%j is an error', async (files, message) => expect(await failureOf(files)).toMatch(message))

describe('ignore', () => {
  const broken = '---\na: [\n---\n'

  test.each([
    [
      ['config.ts', 'old/**'],
      ['a/index.html', 'deep/config.ts'],
    ],
    [['**/config.ts', 'old'], ['a/index.html']],
    [['./config.ts', '/old/', 'deep/*'], ['a/index.html']],
    [
      ['old', '!old/in/keep.txt', '**/*.ts'],
      ['a/index.html', 'old/in/keep.txt'],
    ],
  ])('%j', async (ignore, outputs) => {
    const site = await buildSite(
      {
        'content/a.md': 'A',
        'content/config.ts': '',
        'content/deep/config.ts': '',
        'content/old/b.md': broken,
        'content/old/in/keep.txt': '',
      },
      { ignore },
    )
    expect(site.outputs()).toEqual(outputs)
  })

  test('in dev, its folders are not watched or served, but what the app imports is', async () => {
    const watch = vi.spyOn(fs, 'watch')
    onTestFinished(() => watch.mockRestore())
    const site = createSite(
      {
        'content/a.md': 'A',
        'content/old/b.md': 'B',
        'content/lib/used.js': 'export default "ONE"',
        'main.js': 'import "./content/lib/used.js"',
      },
      { ignore: ['old', 'lib'] },
    )
    const { get, text } = await site.dev()
    expect([(await get('/old/b/')).status, (await get('/content/old/b.md')).status]).toEqual([
      404, 404,
    ])
    await get('/main.js')
    expect(await text('/content/lib/used.js')).toContain('ONE')
    site.write('content/lib/used.js', 'export default "TWO"')
    await expect.poll(() => text('/content/lib/used.js')).toContain('TWO')
    const watched = watch.mock.calls.map(([path]) => path)
    expect(watched).toContain(site.path('content'))
    expect(watched).not.toContain(site.path('content/old'))
  })
})

test('long and short files are read whole, one after the other', async () => {
  const lengths = [2 ** 18 - 1, 3, 2 ** 18, 2 ** 18 + 1, 2 ** 19, 0]
  const texts = lengths.map((length) => 'é'.repeat(length >> 1) + 'x'.repeat(length % 2))
  const files = Object.fromEntries(texts.map((text, index) => [`content/${index}.njk`, text]))
  const site = await buildSite({ ...bare, ...files })
  expect(texts.map((text, index) => site.page(`${index}`) === text)).not.toContain(false)
})
