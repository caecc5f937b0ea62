import { sep } from 'node:path'
import Pagewright, {
  collections,
  defaultValues,
  drafts,
  inPlace,
  layouts,
  markdown,
  permalinks,
} from 'pagewright'
import { describe, expect, test } from 'vitest'
import { createFolder, md } from '../../../test/folder.js'

/** Runs plugins over `sources`. Paths that start with `/` lie beside the source folder. */
async function process(sources, plugins, metadata = {}) {
  const place = ([path, text]) => [path.startsWith('/') ? path.slice(1) : `src/${path}`, text]
  const pipeline = Pagewright(
    createFolder(Object.fromEntries(Object.entries(sources).map(place))).root,
  )
    .metadata(metadata)
    .use(plugins)
  const files = Object.fromEntries(
    Object.entries(await pipeline.process()).map(([key, file]) => [key.replaceAll(sep, '/'), file]),
  )
  const texts = Object.fromEntries(
    Object.entries(files).map(([key, { contents }]) => [key, String(contents).trim()]),
  )
  return { files, texts, metadata: pipeline.metadata() }
}

test('drafts', async () => {
  const sources = { 'a.md': md('draft: yes'), 'b.md': md('draft: false'), 'c.md': '' }
  const kept = async (options) => Object.keys((await process(sources, drafts(options))).files)
  expect([await kept(), await kept(true), await kept({ default: true })]).toEqual([
    ['b.md', 'c.md'],
    ['a.md', 'b.md', 'c.md'],
    ['b.md'],
  ])
})

test('defaultValues: sets, key paths, functions, strategy and buffers', async () => {
  const { files, texts } = await process(
    {
      'a.md': md('title: Own\nempty: null\nzero: 0\nconfig: { keep: 1 }', 'text'),
      'b.md': ' \n',
      'c.txt': '',
    },
    defaultValues([
      {
        pattern: '*.md',
        defaults: {
          title: 'Lent',
          empty: 'filled',
          zero: 1,
          'config.app': '/app.js',
          contents: 'TO DO',
        },
      },
      {
        pattern: ['*', '!b.md'],
        strategy: 'overwrite',
        defaults: { title: (file, metadata) => `${metadata.name}:${file.title}` },
      },
      { defaults: { '__proto__.polluted': true } },
    ]),
    { name: 'S' },
  )
  expect(files['a.md']).toMatchObject({
    title: 'S:Own',
    empty: 'filled',
    zero: 0,
    config: { keep: 1, app: '/app.js' },
  })
  expect([files['b.md'].title, Buffer.isBuffer(files['b.md'].contents), {}.polluted]).toEqual([
    'Lent',
    true,
    undefined,
  ])
  expect(texts).toEqual({ 'a.md': 'text', 'b.md': 'TO DO', 'c.txt': '' })
  expect(() => defaultValues({ strategy: 'overwite' })).toThrow('overwite')
})

describe('collections', () => {
  const sources = {
    'a.md': md('title: A\ndate: 2024-02-01\nrank: { n: 10 }'),
    'b.md': md('title: B\ndate: 2024-01-01\nrank: { n: 9 }\ncollection: [extra, __proto__]'),
    'c.md': md('title: C'),
    'd.md': md('title: D\ndate: 2024-02-01'),
    '/about.yaml': 'name: From YAML',
    '/about.json': '{ "name": "From JSON" }',
  }
  const order = async (settings) =>
    (await process(sources, collections({ all: { pattern: '*.md', ...settings } }))).metadata.all
      .map(({ title }) => title)
      .join('')

  test.each([
    [{}, 'BADC'],
    [{ reverse: true }, 'ADBC'],
    [{ sortBy: 'rank.n' }, 'BACD'],
    [{ sortBy: (a, b) => b.title.localeCompare(a.title) }, 'DCBA'],
    [{ filter: ({ title }) => title !== 'B', limit: 2 }, 'AD'],
  ])('order by %j', async (settings, expected) => expect(await order(settings)).toBe(expected))

  test('neighbours, front matter, metadata, and a path that follows the file', async () => {
    const settings = {
      all: { pattern: '*.md', metadata: 'about.yaml' },
      quiet: { pattern: 'a.md', refer: false, metadata: 'about.json' },
      extra: { metadata: { name: 'Given' } },
    }
    const { files, metadata } = await process(sources, [
      collections(settings),
      collections(settings),
      markdown(),
      permalinks(),
    ])
    const a = files['a/index.html']
    expect([a.previous.title, a.next.title, Object.keys(a.neighbors), a.path]).toEqual([
      'B',
      'D',
      ['all'],
      'a/index.html',
    ])
    expect(
      Object.entries(metadata.collections).map(([name, list]) => [
        name,
        list.length,
        list.metadata?.name,
      ]),
    ).toEqual([
      ['all', 4, 'From YAML'],
      ['quiet', 1, 'From JSON'],
      ['extra', 1, 'Given'],
      ['__proto__', 1, undefined],
    ])
  })
})

test('markdown: keys and globalRefs', async () => {
  const { files, texts, metadata } = await process(
    {
      'a.md': md('summary: "*s*"\nfaq: [{ answer: "[home]" }]', '[home] [own]\n\n[own]: /mine'),
      'b.txt': '*b*',
    },
    markdown({
      keys: { files: ['summary', 'faq.*.answer'], global: ['motto'] },
      globalRefs: 'links',
    }),
    {
      motto: '**m**',
      links: { home: 'https://example.com', own: { href: '/theirs', title: 'T' } },
    },
  )
  expect(texts).toEqual({
    'a.html': '<p><a href="https://example.com">home</a> <a href="/mine">own</a></p>',
    'b.txt': '*b*',
  })
  expect([files['a.html'].summary, files['a.html'].faq[0].answer, metadata.motto]).toEqual([
    '<p><em>s</em></p>\n',
    '<p><a href="https://example.com">home</a></p>\n',
    '<p><strong>m</strong></p>\n',
  ])
})

test('permalinks', async () => {
  const sources = {
    'index.html': '',
    'a.html': md('title: My Post'),
    'b.html': md('permalink: /x/'),
    'c.html': md('permalink: false'),
    'd.css': '',
  }
  const { files } = await process(sources, permalinks('posts/:title'))
  expect(Object.keys(files).sort()).toEqual([
    'c.html',
    'd.css',
    'index.html',
    'posts/my-post/index.html',
    'x/index.html',
  ])
  expect(files['posts/my-post/index.html']).toMatchObject({
    url: '/posts/my-post/',
    permalink: 'posts/my-post',
  })
  await expect(process({ 'a.html': '', 'a/index.html': '' }, permalinks())).rejects.toMatchObject({
    code: 'output_conflict',
  })
  await expect(process({ 'a.html': '' }, permalinks(':title'))).rejects.toThrow(':title')
})

describe('inPlace', () => {
  test('the extension rules', async () => {
    const sources = {
      'a.hbs': '{{n}}',
      'b.hbs.html': '{{n}}',
      'c.html.hbs': '{{n}}',
      'd.css.hbs': '{{n}}',
      'v1.2.hbs': '{{n}}',
      'e.txt': '{{n}}',
    }
    const { texts } = await process(sources, inPlace({ transform: 'handlebars' }), { n: 1 })
    expect(texts).toEqual({
      'a.html': '1',
      'b.html': '1',
      'c.html': '1',
      'd.css': '1',
      'v1.2.html': '1',
      'e.txt': '{{n}}',
    })
  })

  test('several passes, in either order of extensions', async () => {
    const passes = [
      inPlace({ transform: 'jstransformer-handlebars', extname: null }),
      inPlace('marked'),
    ]
    const { texts } = await process(
      { 'a.hbs.md': '*{{n}}*', 'b.md.hbs': '*{{n}}*', 'c.hbs': '' },
      passes,
      { n: 1 },
    )
    expect(texts).toEqual({ 'a.html': '<p><em>1</em></p>', 'b.html': '<p><em>1</em></p>', c: '' })
  })

  const shout = { name: 'shout', inputFormats: ['up'], outputFormat: 'txt' }
  test.each([
    { ...shout, render: (text, { mark }, { n }) => text + mark + n },
    { ...shout, renderAsync: async (text, { mark }, { n }) => ({ body: text + mark + n }) },
    {
      ...shout,
      compile:
        (text, { mark }) =>
        ({ n }) =>
          text + mark + n,
    },
    { ...shout, compileAsync: async (text, { mark }) => ({ fn: ({ n }) => text + mark + n }) },
    './shout.mjs',
  ])('a transformer of its own %#', async (transform) => {
    const module =
      "export default { name: 'up', outputFormat: 'txt', render: (text, o, l) => text + o.mark + l.n }"
    const plugin = inPlace({
      transform,
      pattern: 'a*',
      extname: '.log',
      engineOptions: { mark: '!' },
    })
    expect(
      (await process({ 'a.up': 'x', 'b.up': 'y', '/shout.mjs': module }, plugin, { n: 1 })).texts,
    ).toEqual({ 'a.log': 'x!1', 'b.up': 'y' })
  })

  test('faults name the file or the package', async () => {
    await expect(process({ 'a.hbs': '{{#if}}' }, inPlace('handlebars'))).rejects.toMatchObject({
      file: expect.stringMatching(/a\.hbs$/),
    })
    await expect(process({ a: '' }, inPlace('nothing'))).rejects.toMatchObject({
      hint: expect.stringContaining('jstransformer-nothing'),
    })
  })
})

describe('layouts', () => {
  test('Nunjucks by default, nested, with filters', async () => {
    const { texts } = await process(
      {
        'a.html': md('title: <A>\nlayout: post.njk', '<p>a</p>'),
        'b.html': 'b',
        'c.html': md('layout: false', 'c'),
        'd.css': 'd',
        '/layouts/post.njk': '---\nlayout: default\n---\n{{ title | shout }}{{ contents }}',
        '/layouts/default.njk': '{{ name }}[{{ content }}]',
      },
      layouts({ engineOptions: { filters: { shout: (text) => `${text}!` } } }),
      { name: 'S' },
    )
    expect(texts).toEqual({
      'a.html': 'S[&lt;A&gt;!<p>a</p>\n]',
      'b.html': 'S[b]',
      'c.html': 'c',
      'd.css': 'd',
    })
  })

  test('any jstransformer, with a directory and a default', async () => {
    const plugin = layouts({
      transform: 'handlebars',
      directory: 'views',
      default: 'page',
      pattern: '*.html',
    })
    expect(
      (await process({ 'a.html': '<i>', '/views/page.hbs': '[{{{contents}}}]' }, plugin)).texts,
    ).toEqual({ 'a.html': '[<i>]' })
    await expect(process({ 'a.html': md('layout: gone') }, plugin)).rejects.toMatchObject({
      code: 'template_not_found',
      line: 2,
    })
  })
})
