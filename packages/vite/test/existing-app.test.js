import sharp from 'sharp'
import { describe, expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, html, md } from '../../../test/site.js'

const app = {
  'index.html': html(
    'APP<script type="module">import p from "virtual:pagewright/collections/posts"; console.log(p)</script>',
  ),
}
const posts = (settings) => ({ collections: { posts: { pattern: 'posts/*.md', ...settings } } })

describe('page: false', () => {
  const files = {
    ...app,
    ...bare,
    'content/posts/a.md': md('title: A\ndate: 2024-01-01\naliases: [/old/]', '[](./b.md#part)'),
    'content/posts/b.md': md('pathname: mine', '## Part'),
    'content/list.njk': '{% for p in collections.posts %}<a href="{{ url(p) }}"></a>{% endfor %}',
  }
  const options = {
    ...posts({ page: false, fields: ['title', 'pathname'] }),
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

describe('a body without a page', () => {
  const files = { 'content/posts/a.md': '[](./b.md) [](#in-the-app)', 'content/posts/b.md': '' }

  test('has its links checked if the app imports it, and not otherwise', async () => {
    const options = { ...posts({ permalink: false }), links: { check: 'error' } }
    await buildSite(files, options)
    expect(await failureOf({ ...app, ...files }, options)).toMatch(
      /^(?![^]*2 faults)[^]*a\.md:1.*b\.md/,
    )
    const site = createSite(files, options)
    await (await site.dev()).get('/@pagewright/body?source=posts/a.md')
    await expect.poll(site.logged).toMatch(/a\.md:1.*b\.md/)
  })

  test.each([{ permalink: false }, { page: false }])(
    'gets its resized images, with %j',
    async (settings) => {
      const image = await sharp({ create: { width: 8, height: 8, channels: 3, background: 'red' } })
        .png()
        .toBuffer()
      const site = await buildSite(
        { ...app, 'content/posts/a.md': '![](./i.png)', 'content/posts/i.png': image },
        { ...posts(settings), images: true, links: { check: 'error' } },
      )
      const body = JSON.parse(site.page(site.outputs().find((path) => path.endsWith('.json')))).html
      const urls = body.match(/(?<="\/)posts[^ "]+/g)
      expect([urls.length, urls.filter((url) => !site.outputs().includes(url))]).toEqual([4, []])
    },
  )
})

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

test("a layout keeps its stylesheet under SvelteKit's settings", async () => {
  const site = createSite(
    {
      'layouts/default.njk': html('', '<link rel="stylesheet" href="./a.css">'),
      'layouts/a.css': 'a{top:0}',
      'content/a.md': '',
    },
    {},
    {
      server: { fs: { allow: ['src'] } },
      experimental: { renderBuiltUrl: (name) => name.replace('assets/', './') },
    },
  )
  const { text, get } = await site.dev()
  expect(await text('/a/')).toContain('href="/layouts/a.css"')
  expect((await get('/layouts/default.njk')).status).toBe(404)
  expect((await site.build()).page('a')).toContain('href="/assets/pages-')
})
