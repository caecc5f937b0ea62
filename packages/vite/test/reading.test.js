import fs from 'node:fs'
import permalinks from '@metalsmith/permalinks'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { bare, buildSite, createSite, failureOf, html, md } from '../../../test/site.js'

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

describe('frontMatter', () => {
  const titled = { 'layouts/default.njk': '{{ title }}|{{ content }}' }
  const pairs = (text) =>
    Object.fromEntries(
      text
        .trim()
        .split('\n')
        .map((line) => line.split(' is ')),
    )

  test.each([
    [{ delimiters: '~~~' }, '~~~\ntitle: A\n~~~\nx'],
    [{ delimiters: '~~~' }, '~~~toml\ntitle = "A"\n~~~\nx'],
    [{ delimiters: '~~~' }, '---\ntitle: A\n---\nx'],
    [{ delimiters: ['<!--', '-->'] }, '<!--\r\ntitle: A\r\n-->\r\nx'],
    [{ language: 'toml' }, '---\ntitle = "A"\n---\nx'],
    [{ engines: { pairs } }, '---pairs\ntitle is A\n---\nx'],
    [{ engines: { yaml: { parse: pairs } } }, '---\ntitle is A\n---\nx'],
    [{ engines: { toml: pairs } }, '+++\ntitle is A\n+++\nx'],
  ])('%j reads %j', async (frontMatter, text) => {
    const site = await buildSite({ ...titled, 'content/a.md': text }, { frontMatter })
    expect(site.page('a')).toBe('A|<p>x</p>\n')
  })

  test.each([
    ['~~~\ntitle: A\n\nText', /a\.md:1.*never closed/],
    ['~~~\na: 1\nb: c: d\n~~~\n', /a\.md:3.*Invalid YAML/],
    ['~~~\nwords\n~~~\n', /a\.md:1.*not a set of keys/],
    ['---js\n{ a: process.exit(1) }\n---\n', /a\.md:1.*never run/],
  ])('%j is an error at its line', async (text, message) => {
    expect(
      await failureOf({ 'content/a.md': text }, { frontMatter: { delimiters: '~~~' } }),
    ).toMatch(message)
  })

  test('a block of code between the same fences is the body', async () => {
    const site = await buildSite(
      { ...bare, 'content/a.md': '~~~js\nrun()\n~~~\n' },
      { frontMatter: { delimiters: '~~~' } },
    )
    expect(site.page('a')).toContain('<code class="language-js">run()')
  })

  test('`excerpt` sets that field, follows edits, and leaves the body whole', async () => {
    const site = createSite(
      {
        'layouts/default.njk': html('[{{ excerpt }}]{{ content }}'),
        'content/a.md': '+++\na = 1\n+++\nOne\n\nTwo\n<!-- cut -->\nThree',
        'content/b.md': md('excerpt: Own', 'One\n<!-- cut -->'),
      },
      { frontMatter: { excerpt: true, excerpt_separator: '<!-- cut -->' } },
    )
    const { text } = await site.dev()
    expect(await text('/a/')).toMatch(/\[One\n\nTwo\]<p>One[^]*Three/)
    expect(await text('/b/')).toContain('[Own]')
    site.write('content/a.md', '+++\na = 1\n+++\nNew\n<!-- cut -->')
    await expect.poll(() => text('/a/')).toContain('[New]')
  })
})

test('plugins see the collections that a pattern gives, and templates see only what was written', async () => {
  const linksets = [{ match: { collection: 'notes' }, pattern: 'journal/:title' }]
  const site = await buildSite(
    {
      'layouts/default.njk': '{{ collection | json }} {{ collections.notes.length }}',
      'content/notes/a.md': md('title: Kelp'),
      'content/notes/b.md': md('title: Reed\ncollection: best'),
    },
    {
      metadata: { collection: 'shared' },
      collections: { notes: 'notes/*.md' },
      plugins: { beforeLayouts: [permalinks({ linksets })] },
    },
  )
  expect([site.page('journal/kelp'), site.page('journal/reed')]).toEqual(['"shared" 2', '"best" 2'])
})

test('a file that many pages name with url() is read once for its hash', async () => {
  const pages = Object.fromEntries([1, 2, 3, 4, 5].map((name) => [`content/${name}.md`, '']))
  const site = createSite({
    ...pages,
    'layouts/default.njk': "{{ url('/src/a.svg') }}",
    'src/a.svg': '<svg/>',
  })
  const read = vi.spyOn(fs, 'readFileSync')
  onTestFinished(() => read.mockRestore())
  await site.build()
  // Once more, to hand it to Vite.
  expect(read.mock.calls.filter(([path]) => path === site.path('src/a.svg'))).toHaveLength(2)
})

test('long and short files are read whole, one after the other', async () => {
  const lengths = [2 ** 18 - 1, 3, 2 ** 18, 2 ** 18 + 1, 2 ** 19, 0]
  const texts = lengths.map((length) => 'é'.repeat(length >> 1) + 'x'.repeat(length % 2))
  const files = Object.fromEntries(texts.map((text, index) => [`content/${index}.njk`, text]))
  const site = await buildSite({ ...bare, ...files })
  expect(texts.map((text, index) => site.page(`${index}`) === text)).not.toContain(false)
})
