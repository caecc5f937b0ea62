import fs from 'node:fs'
import { gunzipSync } from 'node:zlib'
import * as pagefind from 'pagefind'
import { describe, expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, html, md } from '../../../test/site.js'

describe('tree', () => {
  const layout = `{% macro list(nodes) %}{% for n in nodes %}{{ n.title }}{{ '?' if not n.url }}{{ '*' if n.isCurrent }}{{ '+' if n.isOpen }}{% if n.children.length %}({{ list(n.children) }}){% endif %};{% endfor %}{% endmacro %}{{ list(collections.docs | tree) }}`
  const files = {
    'layouts/default.njk': layout,
    'content/d/index.md': md('title: Home\norder: 1'),
    'content/d/guide/early.md': md('order: 2', '# Early *one*'),
    'content/d/middle.njk': md('order: 3', '<h1>Middle</h1>'),
    'content/d/guide/index.md': md('order: 4'),
    'content/d/api/deep/call.md': md('order: 5'),
    'content/d/api.md': md('title: API\norder: 6'),
  }
  const options = { collections: { docs: { pattern: 'd/**', sortBy: 'order' } } }

  test("follows folders in the collection's order, and opens the way to each page", async () => {
    const site = await buildSite(files, options)
    expect(['d', 'd/api/deep/call', 'd/guide'].map(site.page)).toEqual([
      'Home*+;Middle;guide(Early one;);API(deep?(call;););',
      'Home;Middle;guide(Early one;);API+(deep?+(call*+;););',
      'Home;Middle;guide*+(Early one;);API(deep?(call;););',
    ])
  })

  test('follows an edit to a first heading', async () => {
    const site = createSite(files, options)
    const { text } = await site.dev()
    expect(await text('/d/')).toContain('Early one')
    site.write('content/d/guide/early.md', md('order: 2', '# Late'))
    await expect.poll(() => text('/d/')).toContain('guide(Late;)')
  })

  test("works in EJS, yields to the user's own, and names a missing collection", async () => {
    const ejs = { 'content/a.ejs': '<%= filters.tree(collections.all)[0].isCurrent %>' }
    const all = { collections: { all: '*.ejs' } }
    expect((await buildSite({ ...bare, ...ejs }, all)).page('a')).toBe('true')
    const own = { ...bare, 'content/a.njk': '{{ collections.no | tree }}' }
    expect((await buildSite(own, { nunjucks: { filters: { tree: () => 'oak' } } })).page('a')).toBe(
      'oak',
    )
    expect(await failureOf(own)).toMatch(/a\.njk:1[^]*needs a list of entries/)
  })
})

test('groups agree with the pages of groupBy', async () => {
  const site = await buildSite(
    {
      ...bare,
      'content/p/a.md': md('tags: [Trees, C#]'),
      'content/p/b.md': md('tags: trees'),
      'content/tags.njk': md('paginate: { collection: posts, groupBy: tags }'),
      'content/index.njk': `{% for g in collections.posts | groups('tags') %}{{ url('/tags/' + g.slug) }} {{ g.name }} {{ g.items.length }};{% endfor %}`,
    },
    { collections: { posts: 'p/*' } },
  )
  expect(site.page('index.html')).toBe('/tags/c-sharp/ C# 1;/tags/trees/ Trees 2;')
})

test('dates take the names of a language, inflected where it does that', async () => {
  const formats = [`'dddd, D MMMM', 'de'`, `'D MMMM', 'pl'`, `'MMMM', 'pl'`, `'MMMMD日', 'ja'`]
  const page = (list) => ({
    ...bare,
    'content/a.njk': list.map((format) => `{{ '2026-03-01' | date(${format}) }}`).join(';'),
  })
  expect((await buildSite(page(formats))).page('a')).toBe('Sonntag, 1 März;1 marca;marzec;3月1日')
  expect(await failureOf(page([`'MMMM', 'german'`]))).toContain('no language "german"')
})

test("each fence's own meta string reaches Shiki's transformers", async () => {
  const transformer = {
    pre(node) {
      node.properties.title = this.options.meta?.__raw
    },
  }
  const site = await buildSite(
    { 'content/a.md': '```js {1} a\nx\n```\n\n```js\nx\n```\n\n```js b\nx\n```' },
    { markdown: { highlight: { transformers: [transformer] } } },
  )
  expect(
    [...site.page('a').matchAll(/<pre[^>]*?(?: title="(.*?)")?>/g)].map((match) => match[1]),
  ).toEqual(['{1} a', undefined, 'b'])
})

test('an id in templated Markdown is no comment, and a callout gives an excerpt its text', async () => {
  const site = await buildSite(
    {
      'layouts/default.njk': '{{ headings[0].id }} {{ excerpt }}',
      'content/a.njk.md': '# {{ 1 }} {#one}\n\n{# no #}\n\n> [!TIP]\n> Text',
    },
    { markdown: { attributes: true, callouts: true } },
  )
  expect(site.page('a')).toBe('one <p>Text</p>')
})

describe('search', () => {
  const files = {
    'layouts/default.njk': html(
      '<main data-pagefind-body>{{ content }}</main>',
      '{% if pagefind %}<script defer src="/pagefind/pagefind-component-ui.js"></script>{% endif %}',
    ),
    'layouts/view.njk': md('layout: default'),
    'content/a.md': md('aliases: [/old/]'),
    'content/app/b.md': md('title: B'),
    'content/404.md': 'Lost',
    'content/draft.md': md('draft: true'),
    'content/off.md': md('search: false'),
  }
  const options = {
    search: true,
    drafts: true,
    collections: { app: { pattern: 'app/*', page: false } },
    pages: (site) => site.get('/route', (_, response) => response.view('view')),
  }
  const indexed = (site) =>
    site
      .list('dist/pagefind/fragment')
      .map(
        (name) =>
          /"url":"(.*?)"/.exec(
            gunzipSync(fs.readFileSync(site.path('dist/pagefind/fragment', name))),
          )[1],
      )
      .sort()

  test('has the pages that readers are meant to find, and no warning', async () => {
    const site = await buildSite(files, options, { base: '/sub/' })
    expect(indexed(site)).toEqual(['/a/', '/app/b/', '/route/'])
    expect(site.page('a')).toContain('src="/sub/pagefind/pagefind-component-ui.js"')
    expect(site.logged()).toContain('0 warnings')
  })

  test('sees pages as plugins leave them', async () => {
    const move = (all) => {
      all['moved.html'] = all['a/index.html']
      delete all['a/index.html']
    }
    const site = await buildSite(
      { 'content/a.md': 'Text' },
      { search: true, plugins: { afterLayouts: [move] } },
    )
    expect(indexed(site)).toEqual(['/moved.html'])
  })

  test('in dev, is made on first use and follows edits', async () => {
    let views = 0
    const pages = (site) =>
      site.get('/route', (_, response) => response.view('view', { views: ++views }))
    const site = createSite(files, { search: true, pages })
    const { get, text } = await site.dev()
    expect([(await get('/pagefind/pagefind-component-ui.js')).status, views]).toEqual([200, 0])
    const first = await text('/pagefind/pagefind-entry.json')
    expect([first.includes('"page_count":3'), views]).toEqual([true, 1])
    site.write('content/a.md', md('aliases: [/old/]', 'Other words'))
    await expect.poll(() => text('/pagefind/pagefind-entry.json')).not.toBe(first)
    const [[, { hash }]] = Object.entries(JSON.parse(first).languages)
    expect((await get(`/pagefind/pagefind.${hash}.pf_meta`)).status).toBe(200)
  })

  test("leaves a site's own use of Pagefind alone", async () => {
    const own = {
      name: 'own',
      async writeBundle({ dir }) {
        const { index } = await pagefind.createIndex()
        await index.addDirectory({ path: dir })
        await index.writeFiles({ outputPath: `${dir}/pagefind` })
        await pagefind.close()
      },
    }
    expect(indexed(await buildSite({ 'content/a.md': 'Text' }, {}, { plugins: [own] }))).toEqual([
      '/a/',
    ])
  })
})
