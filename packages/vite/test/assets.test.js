import { gunzipSync } from 'node:zlib'
import fs from 'node:fs'
import UnoCSS from 'unocss/vite'
import { presetWind3 } from 'unocss'
import { compression } from 'vite-plugin-compression2'
import { describe, expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, html, md } from '../../../test/site.js'

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>'
const STRICT = { links: { check: 'error' } }
const metadata = { url: 'https://example.com' }
const unhashed = (text) => text.replace(/-[\w-]{8}(?=\.\w+)/g, '')
const aliased = (files, options, more) => {
  const site = createSite(files, options, () => ({
    resolve: { alias: { '@': site.path('src') } },
    ...more,
  }))
  return site
}
const module = (name) => `<script type="module" src="/src/${name}.js"></script>`

describe('bundles', () => {
  const scripts = Object.fromEntries(
    ['a', 'b', 'c'].map((name) => [`src/${name}.js`, `console.log("RAN-${name}")`]),
  )
  const order = (site, page) =>
    [...site.page(page).matchAll(/<script[^>]*src="\/([^"]*)"/g)]
      .flatMap(([, path]) => site.page(path).match(/(?<=RAN-)\w/g) ?? [])
      .join('')

  test('tags that always stand together share one', async () => {
    const site = await buildSite({
      ...scripts,
      'layouts/default.njk': html('', module('a') + module('b')),
      'content/a.md': '',
      'content/b.md': '',
    })
    expect(site.outputs().filter((path) => path.endsWith('.js'))).toHaveLength(1)
    expect(order(site, 'a')).toBe('ab')
  })

  test('a tag that another page shares does not jump ahead', async () => {
    const site = await buildSite({
      ...scripts,
      'content/a.html': html('', module('a') + module('b')),
      'content/b.html': html('', module('b') + module('c')),
    })
    expect([order(site, 'a'), order(site, 'b')]).toEqual(['ab', 'bc'])
  })

  test('a whole page keeps the order too', async () => {
    const head = `<link rel="stylesheet" href="/src/a.css"><style>@import "/src/b.css"; i{background:url(/i.svg)}</style>${module('a')}`
    const site = await buildSite(
      {
        ...scripts,
        'src/a.css': 'a{top:0}',
        'src/b.css': 'b{top:0}',
        'public/i.svg': SVG,
        'content/a.html': html(`<hr>${module('b')}`, head),
      },
      { wholePages: true },
    )
    expect(site.page('a')).toMatch(
      /\.css"><style>b\{top:0\}i\{background:url\(\/i\.svg\)\}\s*<\/style><script[^]*<\/head><body><hr><script/,
    )
    expect([order(site, 'a'), site.page('a').includes('pagewright')]).toEqual(['ab', false])
  })

  test('a print stylesheet stays apart with cssCodeSplit off, and its source is not published', async () => {
    const site = await buildSite(
      {
        'content/a.html': html(
          '',
          `<link rel="stylesheet" href="/src/a.css"><link rel="stylesheet" media="print" href="/src/p.scss">${module('a')}<link rel="modulepreload" href="/src/a.js">`,
        ),
        ...scripts,
        'src/a.css': 'a{top:0}',
        'src/p.scss': '$ink: red; p { color: $ink }',
      },
      STRICT,
      { build: { cssCodeSplit: false } },
    )
    const sheets = [...site.page('a').matchAll(/href="\/([^"]*)"/g)].map(
      ([, path]) => site.page(path).split('\n')[0],
    )
    expect(sheets).toEqual(['a{top:0}', 'p{color:red}'])
    expect(site.outputs()).toHaveLength(4)
  })

  test('a fault in inline code is at its line in the layout', async () => {
    const layout = html('\n\n<script type="module">\nlet a = = 1\n</script>')
    expect(await failureOf({ 'layouts/default.njk': layout, 'content/a.md': '' })).toMatch(
      /default\.njk[^\s]*:4:/,
    )
  })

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

  test('a link publishes documents and media, and never code or what is private', async () => {
    const secrets = [
      'src/a.ts',
      'src/a.css',
      'src/a.json',
      'src/a.md',
      'src/a.html',
      'src/.a.pdf',
      'data/a.csv',
      '../a.ts',
    ]
    const site = aliased({
      ...bare,
      ...Object.fromEntries(secrets.map((path) => [path, 'SECRET'])),
      'src/a.pdf': 'PDF',
      'src/a.svg': SVG,
    })
    site.write(
      'content/a.md',
      `[](../src/a.pdf#page=2) <iframe src="@/a.svg"></iframe> ![](${site.path('src/a.svg')})\n${secrets.map((path) => `[](../${path})`).join('\n')}`,
    )
    await site.build()
    expect(site.outputs().map(unhashed).sort()).toEqual([
      'a/index.html',
      'assets/a.pdf',
      'assets/a.svg',
    ])
    expect(unhashed(site.page('a'))).toContain('href="/assets/a.pdf#page=2"')
    expect(site.logged()).toContain(`${secrets.length + 1} warnings`)
  })

  test('dev keeps to server.fs', async () => {
    const site = createSite({
      ...bare,
      '../in/a.svg': SVG,
      '../out/a.svg': SVG,
      'content/a.md': '![](../../in/a.svg) ![](../../out/a.svg)',
    })
    const { get, text } = await site.dev({
      server: { fs: { allow: [site.root, site.path('../in')] } },
    })
    const urls = [...(await text('/a/')).matchAll(/<img src="([^"]*)"/g)].map((match) => match[1])
    expect(await Promise.all(urls.map(async (url) => (await get(url)).status))).toEqual([200, 404])
    await expect.poll(site.logged).toMatch(/a\.md:1.*out\/a\.svg[^]*server\.fs\.allow/)
  })
})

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

test('headers are on everything that we serve', async () => {
  const headers = { 'x-mine': 'yes', 'cache-control': 'no-store' }
  const site = createSite(
    {
      'content/a.md': '',
      'content/b.svg': SVG,
      'content/bad.md': md('draft: true\nlayout: gone'),
      'public/c/index.html': '',
    },
    {},
    { server: { headers }, preview: { headers } },
  )
  const check = async ({ get }, paths) => {
    for (const path of paths) {
      expect(Object.fromEntries((await get(path)).headers), path).toMatchObject(headers)
    }
  }
  const paths = ['/a/', '/a', '/b.svg', '/c/', '/gone/']
  await check(await site.dev(), [...paths, '/bad/', '/__pagewright/', '/@pagewright/fault'])
  await check(await (await site.build()).preview(), paths)
})

describe('other plugins', () => {
  test('UnoCSS finds the classes of layouts and Markdown', async () => {
    const site = createSite(
      {
        'layouts/default.njk': html(
          '<main class="mt-7 [&>p]:pl-9">{{ content }}</main>',
          '<script type="module">import "virtual:uno.css"</script>',
        ),
        'content/a.md': '<b class="pb-3">underline</b>',
      },
      {},
      () => ({ plugins: [UnoCSS({ presets: [presetWind3()], configFile: false })] }),
    )
    const { text } = await site.dev()
    await text('/a/')
    await site.build()
    for (const css of [
      await text('/__uno.css?direct'),
      site.page(site.outputs().find((path) => path.endsWith('.css'))),
    ]) {
      expect(['.mt-7', 'pl-9', '.pb-3', '.underline'].map((name) => css.includes(name))).toEqual([
        true,
        true,
        true,
        false,
      ])
    }
  })

  test('vite-plugin-compression2 compresses pages and bodies, and no shell', async () => {
    const site = await buildSite(
      {
        'layouts/default.njk': html(
          '{{ content }}',
          '<script type="module">import p from "virtual:pagewright/pages"; console.log(p)</script>',
        ),
        'content/a.md': 'word '.repeat(500),
      },
      {},
      () => ({ plugins: [compression({ algorithms: ['gzip'] })] }),
    )
    expect(gunzipSync(fs.readFileSync(site.path('dist/a/index.html.gz'))).toString()).toBe(
      site.page('a'),
    )
    expect(site.outputs().join()).toMatch(/bodies\/\w+\.json\.gz/)
    expect(site.outputs().join()).not.toContain('pagewright')
  })
})
