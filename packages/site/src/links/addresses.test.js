import { describe, expect, test } from 'vitest'
import { bundled, SVG, unhashed } from '../../../../test/samples.js'
import { bare, buildSite, md } from '../../../../test/site.js'

describe('base', () => {
  const files = {
    ...bundled,
    'content/index.md': '[](p/a.njk)',
    'content/p/a.njk': `<a href="/"></a><a href="{{ url('/p/a') }}#x" id="x"></a><a href="{{ relative('') }}"></a><img srcset="/i.svg 1x, ../i.svg 2x"><script>go("{{ url('/') }}")</script>`,
    'content/i.svg': SVG,
  }
  const urls = (page) =>
    [...page.matchAll(/(?:href=|src=|srcset=|go\()"([^"]*)"/g)].map((match) =>
      match[1].replace(/pages-.*/, ''),
    )

  test('is added exactly once', async () => {
    const site = await buildSite(
      { ...files, 'content/b.njk': '<a href="{{ env.BASE_URL }}p/a/"></a>' },
      { links: { check: 'error' } },
      { base: '/sub/' },
    )
    expect(urls(site.page('p/a'))).toEqual([
      '/sub/assets/',
      '/sub/assets/',
      '/sub/',
      '/sub/p/a/#x',
      '../../',
      '/sub/i.svg 1x, /sub/i.svg 2x',
      '/sub/',
    ])
    expect(urls(site.page('b')).at(-1)).toBe('/sub/p/a/')
  })

  test('may be relative', async () => {
    const site = await buildSite(files, { links: { check: 'error' } }, { base: './' })
    expect(urls(site.page('p/a'))).toEqual([
      '../../assets/',
      '../../assets/',
      '../../',
      '../../p/a/#x',
      '../../',
      '../../i.svg 1x, ../../i.svg 2x',
      '../../',
    ])
    expect(urls(site.page('index.html'))).toEqual(['./assets/', './assets/', './p/a/'])
  })
})

const STRICT = { links: { check: 'error' } }
const metadata = { url: 'https://example.com' }

describe('addresses', () => {
  const files = {
    ...bare,
    'src/a.svg': SVG,
    'public/b.svg': SVG,
    'content/c.svg': SVG,
    'content/a.md': md(
      'collection: posts',
      '![](/src/a.svg) ![](/b.svg) ![](./c.svg) [](/a/) <link rel="alternate" href="/feed.xml">',
    ),
  }
  const options = {
    ...STRICT,
    metadata: { url: 'https://example.com/blog' },
    sitemap: true,
    feeds: [{ collection: 'posts' }],
  }
  const urls = (text) =>
    [...unhashed(text).matchAll(/(?:src|href)=(?:"|&quot;)(.*?)(?:"|&quot;)/g)].map(
      (match) => match[1],
    )
  const assets = ['assets/a.svg', 'b.svg', 'c.svg'].map(
    (path) => `https://cdn.example.com/v7/${path}`,
  )

  test.each([
    ['a base on another origin', { base: 'https://cdn.example.com/v7/' }],
    [
      'renderBuiltUrl',
      {
        base: '/blog/',
        experimental: { renderBuiltUrl: (name) => `https://cdn.example.com/v7/${name}` },
      },
    ],
  ])('%s is for assets alone', async (_, vite) => {
    const site = await buildSite(files, options, vite)
    expect(urls(site.page('a'))).toEqual([...assets, '/blog/a/', '/blog/feed.xml'])
    expect(urls(site.page('feed.xml').split('<content')[1]).slice(0, 4)).toEqual([
      ...assets,
      'https://example.com/blog/a/',
    ])
    expect(site.page('sitemap.xml')).toContain('<loc>https://example.com/blog/a/</loc>')
  })

  test.each([
    ['<blockquote cite="/a/"><q cite="./a.md">', '<blockquote cite="/sub/a/"><q cite="/sub/a/">'],
    [
      '<meta http-equiv="refresh" content="0;/a/">',
      '<meta http-equiv="refresh" content="0;/sub/a/">',
    ],
    [
      `<meta http-equiv="Refresh" content="1.5, URL = '/a/'">`,
      `<meta http-equiv="Refresh" content="1.5, URL = '/sub/a/'">`,
    ],
    ['<meta http-equiv="refresh" content="5">', '<meta http-equiv="refresh" content="5">'],
    [
      '<img srcset="/1\u202FPM.svg 2x,/i.svg">',
      '<img srcset="/sub/1%E2%80%AFPM.svg 2x,/sub/i.svg">',
    ],
    [
      '<style>a{b:-webkit-image-set("/i.svg" type("a/b"));c:URL( /i\\.svg );d:"url(/x)";/*url(/y)*/}</style>',
      '<style>a{b:-webkit-image-set("/sub/i.svg" type("a/b"));c:url(/sub/i.svg);d:"url(/x)";/*url(/y)*/}</style>',
    ],
    [
      '<meta property="og:url" content="/a/">',
      '<meta property="og:url" content="https://example.com/sub/a/">',
    ],
    [
      '<meta name="twitter:image" content="/i.svg">',
      '<meta name="twitter:image" content="https://example.com/sub/i.svg">',
    ],
    [
      '<meta property="og:image:alt" content="/i.svg">',
      '<meta property="og:image:alt" content="/i.svg">',
    ],
    [
      '<script>import("/a.js"); "import(\'/gone.js\')"</script>',
      '<script>import("/sub/a.js"); "import(\'/gone.js\')"</script>',
    ],
  ])('%s', async (written, expected) => {
    const site = await buildSite(
      {
        ...bare,
        'content/b.njk': written,
        'content/a.md': '',
        'public/i.svg': SVG,
        'public/a.js': '',
        'public/1\u202FPM.svg': SVG,
      },
      { ...STRICT, metadata },
      { base: '/sub/' },
    )
    expect(site.page('b')).toBe(expected)
  })

  test('a hand-written feed gets base in its bodies, and not in its text', async () => {
    const site = await buildSite(
      {
        'src/a.svg': SVG,
        'content/a.md': md(
          'collection: posts\ntitle: <a href="/a/">',
          '![](/src/a.svg) [](/a/) `<a href="/a/">`',
        ),
        'content/own.xml.njk':
          '{% set p = collections.posts[0] %}<title>{{ p.title }}</title><a><![CDATA[{{ p.content }}]]></a><b>{{ p.content | forceescape }}</b>',
      },
      {},
      { base: '/sub/' },
    )
    expect(urls(site.page('own.xml'))).toEqual([
      '/a/',
      '/sub/assets/a.svg',
      '/sub/a/',
      '/a/',
      '/sub/assets/a.svg',
      '/sub/a/',
      '/a/',
    ])
  })
})
