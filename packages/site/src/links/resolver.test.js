import fs from 'node:fs'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { aliased, SVG, unhashed } from '../../../../test/samples.js'
import { bare, buildSite, createSite, html, md } from '../../../../test/site.js'

describe('scripts, styles and assets', () => {
  test('are found from the file that names them', async () => {
    const site = await buildSite(
      {
        'layouts/deep/page.njk': html(
          '{{ content }}<img src="./logo.svg"><img src="{{ cover }}"><i style="background: url(/src/bg.svg)"></i>',
          `<link rel="stylesheet" href="../../src/a.css"><script type="module">import './widget'</script>`,
        ),
        'layouts/deep/logo.svg': `${SVG}1`,
        'layouts/deep/widget.ts': 'console.log("WIDGET" as string)',
        'content/p/a.md': md(
          'layout: deep/page\ncover: ./cover.svg',
          '![](../../src/photo.svg) ![](../../public/open.svg)\n\n<script type="module" src="./own.ts"></script>',
        ),
        'content/p/own.ts': 'console.log("OWN" as string)',
        'content/p/cover.svg': SVG,
        'public/open.svg': SVG,
        'src/photo.svg': `${SVG}2`,
        'src/bg.svg': `${SVG}3`,
        'src/a.css': 'a { color: red }',
      },
      { links: { check: 'error' } },
      { base: '/sub/' },
    )
    const urls = [...site.page('p/a').matchAll(/(?:src="|href="|url\()\/sub\/([^")]+)/g)].map(
      (match) => match[1],
    )
    expect(urls.map((url) => url.replace(/-[\w-]{8}\./, '-#.'))).toEqual([
      'assets/pages-#.css',
      'assets/pages-#.js',
      'assets/photo-#.svg',
      'open.svg',
      'assets/pages-#.js',
      'assets/logo-#.svg',
      'p/cover.svg',
      'assets/bg-#.svg',
    ])
    expect(site.outputs()).toEqual(expect.arrayContaining(urls))
    expect(site.page(urls[1]) + site.page(urls[4])).toMatch(/WIDGET[^]*OWN/)
  })
})

const STRICT = { links: { check: 'error' } }
const metadata = { url: 'https://example.com' }

describe('bundles', () => {
  const order = (site, page) =>
    [...site.page(page).matchAll(/<script[^>]*src="\/([^"]*)"/g)]
      .flatMap(([, path]) => site.page(path).match(/(?<=RAN-)\w/g) ?? [])
      .join('')

  test('a listed body still finds the files beside it', async () => {
    const site = await buildSite(
      {
        'content/p/a.md': md(
          'collection: posts',
          '<script type="module">import "./_own.js"</script>\n\n<style>@import "./_own.css";</style>',
        ),
        'content/p/_own.js': 'console.log("RAN-a")',
        'content/p/_own.css': 'b{top:0}',
        'content/list.njk': '{{ collections.posts[0].content }}',
      },
      STRICT,
    )
    expect(order(site, 'list')).toBe('a')
    expect(site.page('list')).toContain('b{top:0}')
  })
})

describe('resolution', () => {
  test('an alias works in Markdown, in a list, in a feed and in url()', async () => {
    const site = await aliased(
      {
        ...bare,
        'src/a b.svg': SVG,
        'content/p/a.md': md('collection: posts', '![](<@/a b.svg>)'),
        'content/index.njk': "{{ collections.posts[0].content }}{{ url('@/a b.svg') }}",
      },
      { ...STRICT, metadata, feeds: [{ collection: 'posts' }] },
    ).build()
    expect(unhashed(site.page('index.html'))).toBe(
      '<p><img src="/assets/a%20b.svg" alt=""></p>\n/assets/a%20b.svg',
    )
    expect(unhashed(site.page('feed.xml'))).toContain('https://example.com/assets/a%20b.svg')
  })
})

const layout = (code) => ({ 'layouts/default.njk': code })
const posts = { collections: { posts: 'p/**/*.md' } }

test('a field that names a file leads to it from every page, and from code', async () => {
  const site = createSite(
    {
      ...layout('<img src="{{ cover }}">'),
      'content/p/a/index.md': md('cover: ./my cover.png\nnote: readme.txt'),
      'content/p/a/my cover.png': '',
      'content/p/a/readme.txt': '',
      'content/index.njk': md(
        'layout: false',
        '{% for p in collections.posts %}<img src="{{ p.cover }}"><img src="{{ p.url }}{{ p.cover }}">{{ p.note }}{% endfor %}',
      ),
    },
    posts,
    { base: '/sub/' },
  )
  const image = '<img src="/sub/p/a/my%20cover.png">'
  await site.build()
  expect([site.page('p/a'), site.page('index.html')]).toEqual([
    image,
    `${image}${image}readme.txt\n`,
  ])
  const { server } = await site.dev()
  const module = await server.ssrLoadModule('virtual:pagewright/collections/posts')
  expect(module.default[0].cover).toBe('/sub/p/a/my%20cover.png')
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
