import { expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, md } from '../../../../test/site.js'

const SPELLINGS = ['./guide/a.md', 'guide/a.html', '/guide/a', '/guide/a/', '/guide/a/index.html']
const files = {
  ...bare,
  'content/index.md': [...SPELLINGS, '/guide/a.html?q#x', '/guide', '/guide/index.html']
    .map((href) => `[link](${href})`)
    .join(' '),
  'content/guide/a.md': '## X',
  'content/guide/index.md': 'Guide',
}
const strict = { links: { check: 'error' }, metadata: { url: 'https://example.com' } }
const hrefsIn = (html) => [...html.matchAll(/<a href="([^"]*)"/g)].map(([, href]) => href)

test.each([
  ['directory', '/guide/a/', 'guide/a/index.html'],
  ['file', '/guide/a.html', 'guide/a.html'],
  ['clean', '/guide/a', 'guide/a.html'],
])('%s: every spelling leads to %s', async (urlStyle, url, output) => {
  const site = await buildSite(files, { ...strict, urlStyle, sitemap: true })
  expect(site.outputs()).toEqual([output, 'guide/index.html', 'index.html', 'sitemap.xml'])
  expect(hrefsIn(site.page('index.html'))).toEqual([
    ...SPELLINGS.map(() => url),
    `${url}?q#x`,
    '/guide/',
    '/guide/',
  ])
  expect(site.page('sitemap.xml')).toContain(`<loc>https://example.com${url}</loc>`)
})

test('without the option, a link in another style is broken', async () => {
  expect(await failureOf(files, strict)).toContain('Broken link "guide/a.html"')
})

test('a permalink is taken as written, and other files keep their names', async () => {
  const site = await buildSite(
    {
      ...bare,
      'content/index.njk': `{% for p in collections.all %}{{ url(p) }} {% endfor %}{{ url('/sub/e.html') }}`,
      'content/404.md': '',
      'content/a.md': md('permalink: /one/'),
      'content/b.md': md('permalink: /two.html'),
      'content/c.md': md('permalink: /three'),
      'content/d.md': md('slug: four'),
      'content/e.md': '',
      'content/node.js.md': '',
    },
    { urlStyle: 'clean', collections: { all: '*.md' } },
    { base: '/sub/' },
  )
  expect(site.page('index.html').replaceAll('/sub/', '/')).toBe(
    '/404.html /one/ /two.html /three /four /e /node.js /e',
  )
  expect(site.outputs()).toContain('three.html')
})

test('dev and preview serve clean addresses, also beside a folder of that name', async () => {
  const site = createSite(
    {
      ...bare,
      'content/blog.md': 'List',
      'content/blog/post.md': 'Post',
      'content/moved.md': md('aliases: [/moved/]', 'Here'),
    },
    { urlStyle: 'clean' },
  )
  await site.build()
  for (const { get, text } of [await site.dev(), await site.preview()]) {
    expect(await text('/blog')).toContain('List')
    expect(await text('/blog/post')).toContain('Post')
    expect(await text('/blog/post.html')).toContain('Post')
    expect(await text('/moved')).toContain('Here')
    expect((await get('/blog/post/')).status).toBe(404)
  }
})
