import { describe, expect, test } from 'vitest'
import { app } from '../../../../test/samples.js'
import { bare, buildSite, createSite, failureOf, md } from '../../../../test/site.js'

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

const postsWith = (settings) => ({ collections: { posts: { pattern: 'posts/*.md', ...settings } } })

describe('page: false', () => {
  const files = {
    ...app,
    ...bare,
    'content/posts/a.md': md('title: A\ndate: 2024-01-01\naliases: [/old/]', '[](./b.md#part)'),
    'content/posts/b.md': md('pathname: mine', '## Part'),
    'content/list.njk': '{% for p in collections.posts %}<a href="{{ url(p) }}"></a>{% endfor %}',
  }
  const options = {
    ...postsWith({ page: false, fields: ['title', 'pathname'] }),
    metadata: { url: 'https://example.com' },
    sitemap: true,
    feeds: [{ collection: 'posts' }],
    links: { check: 'error' },
  }

  test('keeps addresses for links, feeds, the sitemap and modules, and writes no HTML', async () => {
    const site = await buildSite(files, options, { base: '/sub/' })
    expect(site.outputs().filter((path) => path.endsWith('.html'))).toEqual([
      'index.html',
      'list/index.html',
      'old/index.html',
    ])
    for (const path of ['list', 'old', 'feed.xml', 'sitemap.xml']) {
      expect(site.page(path)).toContain('/sub/posts/a/')
    }
    const code = site.page(site.outputs().find((path) => path.endsWith('.js')))
    expect(code).toMatch(/url:.\/sub\/posts\/a\/.,pathname:.\/posts\/a\/[^]*pathname:.mine/)
    expect(site.read('pagewright-env.d.ts')).toContain('pathname: string')
  })

  test('leaves them to the app in dev', async () => {
    const { get } = await createSite(files, options).dev()
    for (const path of ['/posts/a/', '/posts/a']) {
      expect(await get(path)).toMatchObject({ status: 200, text: expect.stringContaining('APP') })
    }
  })

  test('has its links, anchors and conflicts checked', async () => {
    const broken = { ...files, 'content/posts/b.md': '\n![](./gone.png) [](#nope)' }
    expect(await failureOf(broken, options)).toMatch(
      /^(?=[^]*a\.md:6.*no id "part")(?=[^]*b\.md:2.*gone\.png)(?=[^]*b\.md:2.*no id "nope")/,
    )
    const rival = { ...files, 'content/c.md': md('aliases: [/posts/a/]') }
    expect(await failureOf(rival, options)).toContain('both written to')
  })
})
