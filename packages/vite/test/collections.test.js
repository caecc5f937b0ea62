import defaultValues from '@metalsmith/default-values'
import permalinks from '@metalsmith/permalinks'
import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { bare, buildSite, failureOf, md } from '../../../test/site.js'

const posts = {
  'content/posts/a.md': md('title: A\ndate: 2024-01-01'),
  'content/posts/b.MD': md('title: B\ndate: March 1, 2024\ncollection: [picks, __proto__]'),
  'content/posts/2024-02-01-c.md': md('title: C'),
  'content/posts/d.md': md('title: D\nDraft: yes'),
  'content/posts/_e.md': md('title: E'),
  'content/posts/photo.png': '',
}
const titles = (list) => `{% for p in ${list} %}{{ p.title }}{% endfor %};`

test('hold pages by pattern or by name, with neighbours, and no drafts', async () => {
  const site = await buildSite(
    {
      ...posts,
      'content/f.md': md(
        'title: F\ndate: 2020-01-01\ncollection: [posts, picks]\npermalink: false',
      ),
      'content/index.njk': md(
        'layout: false',
        `${['posts', 'picks', '__proto__', 'all'].map((name) => titles(`collections["${name}"]`)).join('')}{{ collections.posts.metadata.name }}`,
      ),
      'layouts/default.njk':
        '{{ previous.title }}|{{ next.title }}|{{ neighbors.picks.previous.title }}',
    },
    {
      collections: {
        posts: { pattern: 'posts/*.md', reverse: true, metadata: { name: 'N' } },
        all: 'posts/*',
      },
    },
  )
  expect([site.page('index.html').trim(), site.page('posts/b'), site.exists('dist/f')]).toEqual([
    'BCAF;FB;B;ACB;N',
    '|C|F',
    false,
  ])
})

test('one that only drafts name is empty rather than unknown', async () => {
  const site = await buildSite({
    'content/a.md': md('draft: true\ncollection: notes'),
    'content/index.njk': md('paginate: { collection: notes }'),
  })
  expect(site.outputs()).toEqual(['index.html'])
})

test('a schema can make an entry a draft', async () => {
  const schema = z.object({ draft: z.boolean().default(true) })
  const files = {
    'content/a.md': md('draft: false'),
    'content/b.md': '',
    'content/n.txt.njk': '{{ collections.all.length }}',
  }
  const site = await buildSite(files, { collections: { all: { pattern: '*.md', schema } } })
  expect([site.outputs(), site.page('n.txt')]).toEqual([['a/index.html', 'n.txt'], '1'])
})

test('give their entries a permalink and a layout, and `defaults` give the rest', async () => {
  const site = await buildSite(
    {
      ...posts,
      'content/posts/a.md': md('permalink: /own/\nauthor: Own'),
      'layouts/post.njk': '{{ author }}',
    },
    {
      drafts: true,
      defaults: [{ pattern: 'posts/*', defaults: { author: 'Lent' } }],
      collections: { posts: { pattern: 'posts/*.md', permalink: '/p/:title/', layout: 'post' } },
    },
  )
  expect(site.outputs()).toEqual([
    'own/index.html',
    'p/b/index.html',
    'p/c/index.html',
    'p/d/index.html',
    'posts/photo.png',
  ])
  expect([site.page('own'), site.page('p/b')]).toEqual(['Own', 'Lent'])
})

describe.each([
  [
    'Zod',
    z.strictObject({
      title: z.string().toUpperCase(),
      date: z.date(),
      stars: z.number().default(3),
      author: z.object({ name: z.string() }).optional(),
    }),
  ],
  [
    'Valibot',
    v.strictObjectAsync({
      title: v.pipe(v.string(), v.toUpperCase()),
      date: v.date(),
      stars: v.optional(v.number(), 3),
      author: v.optional(v.object({ name: v.string() })),
    }),
  ],
])('a schema of %s', (_, schema) => {
  const options = { collections: { posts: { pattern: '*.md', schema } } }

  test('has its output merged over the front matter', async () => {
    const site = await buildSite(
      {
        'content/2024-01-01-a.md': md('title: a'),
        'layouts/default.njk': '{{ title }}{{ stars }}{{ frontMatter.title }}',
      },
      options,
    )
    expect(site.page('2024-01-01-a')).toBe('A3a')
  })

  test('reports all faults at once, with file, line and key', async () => {
    const files = {
      'content/a.md': md('title: A\ndate: 2024-01-01\nstars: many\nauthor:\n  name: 1'),
      'content/b.md': md('date: 2024-01-01\ntitel: B'),
      'content/c.md': md('a: b: c'),
    }
    const message = await failureOf(files, options)
    for (const place of [
      /a\.md:4:1: stars/,
      /a\.md:6:3: author\.name/,
      /b\.md:1:1: title/,
      /b\.md:3:1: .*titel/,
      /c\.md:2/,
    ]) {
      expect(message).toMatch(place)
    }
  })
})

describe("Metalsmith's plugins", () => {
  const text = (value) => Buffer.from(value)
  const files = {
    ...bare,
    'content/a.md': md('title: A'),
    'content/b.md': md('title: B'),
    'content/c.md': md('title: C'),
    'content/list.njk': '{% for p in collections.all %}{{ p.url }} {% endfor %}',
  }

  test('add, rename and delete in each slot', async () => {
    const move = (all, from, to) => {
      all[to] = all[from]
      delete all[from]
    }
    const site = await buildSite(files, {
      collections: { all: '*.md' },
      links: { check: 'error' },
      plugins: {
        beforeMarkdown: [
          (all) => move(all, 'a.md', 'z.md'),
          (all) => void (all['new.md'] = { contents: text('[b](b.md)') }),
          (all) => void (all['hidden.md'] = { contents: text(''), draft: true }),
        ],
        beforeLayouts: [
          (all) => void delete all['c/index.html'],
          (all) => move(all, 'b/index.html', 'moved.html'),
          (all, pipeline) =>
            void (all['count.html'] = {
              contents: text(`{{ ${pipeline.metadata().collections.all.length} }}`),
              layout: 'default',
            }),
        ],
        afterLayouts: [
          (all) =>
            void (all['z/index.html'].contents = text(
              String(all['z/index.html'].contents).toUpperCase(),
            )),
          (all) => void (all['n.txt'] = { contents: text(Object.keys(all).length.toString()) }),
        ],
      },
    })
    expect(
      Object.fromEntries(site.outputs().map((path) => [path, site.page(path).trim()])),
    ).toEqual({
      'count.html': '{{ 4 }}',
      'list/index.html': '/moved.html /new/ /z/',
      'moved.html': '<p>Body.</p>',
      'n.txt': '5',
      'new/index.html': '<p><a href="/moved.html">b</a></p>',
      'z/index.html': '<P>BODY.</P>',
    })
  })

  test('as published', async () => {
    const plugins = {
      beforeMarkdown: [defaultValues({ defaults: { size: (file) => file.stats.size } })],
      beforeLayouts: [permalinks({ match: 'a/index.html', pattern: 'x/:title' })],
    }
    const site = await buildSite(
      { 'content/a.md': md('title: Hi'), 'layouts/default.njk': '{{ size }} {{ page.url }}' },
      { plugins },
    )
    expect(site.page('x/hi')).toBe('24 /x/hi/')
  })

  test('see the pages of routes after layouts', async () => {
    const seen = []
    const pages = (site) => site.get('/r/:id', (_, response) => response.send('r'))
    await buildSite(
      { 'content/a.md': '[](/r/1/)' },
      { pages, plugins: { afterLayouts: [(all) => void seen.push(...Object.keys(all))] } },
    )
    expect(seen).toEqual(['a/index.html', 'r/1/index.html'])
  })

  test('are named in their faults', async () => {
    function minify(_files, _pipeline, done) {
      done(new Error('boom'))
    }
    expect(await failureOf(files, { plugins: { afterLayouts: [() => {}, minify] } })).toContain(
      '"minify" (plugins.afterLayouts[1]) failed: boom',
    )
  })
})
