import fs from 'node:fs'
import { XMLParser, XMLValidator } from 'fast-xml-parser'
import FeedParser from 'rss-parser'
import sharp from 'sharp'
import { describe, expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, html, md } from '../../../test/site.js'

const TITLE = 'Q & A <b>]]>'
const posts = {
  'content/p/old.md': md('title: Old\ndate: 2020-01-01'),
  'content/p/a.md': md(
    'title: A\ndate: 2024-01-01\nupdated: 2024-06-01\naliases: [/was/, /was.html]',
  ),
  'content/p/b & c.md': md(
    `title: "${TITLE}"\ndate: 2024-02-01\nauthor: { name: N }\ntags: ['"x"']`,
    '# H\n\n[a](a.md) [h](#h) ![](i.svg) ![](/src/j.svg) \x01 `]]>`',
  ),
  'content/p/i.svg': '<svg/>',
  'src/j.svg': '<svg/>',
  'content/p/d.md': md('draft: true\ndate: 2025-01-01'),
  'content/404.md': '',
}
const options = {
  drafts: true,
  collections: { p: 'p/*' },
  metadata: { url: 'https://example.com', title: 'T & U' },
}
const vite = { base: '/sub/' }

describe('feeds', () => {
  const home = 'https://example.com/sub/'
  const content = new RegExp(
    `href="${home}p/a/".*href="${home}p/b%20&amp;%20c/#h".*src="${home}p/i.svg".*src="${home}assets/j-[\\w-]+\\.svg".*]]&gt;`,
  )
  const build = (path) =>
    buildSite(posts, { ...options, feeds: [{ collection: 'p', path, limit: 2 }] }, vite)

  test.each(['atom.xml', 'rss.xml'])('%s reads back with another parser', async (path) => {
    const text = (await build(path)).page(path)
    expect(XMLValidator.validate(text)).toBe(true)
    expect(text).toContain(path === 'rss.xml' ? '<rss ' : '<feed ')
    const feed = await new FeedParser().parseString(text)
    expect([feed.title, feed.link, feed.feedUrl]).toEqual(['T & U', home, home + path])
    expect(feed.items).toMatchObject([
      {
        title: TITLE,
        link: `${home}p/b%20&%20c/`,
        isoDate: '2024-02-01T00:00:00.000Z',
        content: expect.stringMatching(content),
      },
      { title: 'A' },
    ])
    expect(feed.items[0].creator ?? feed.items[0].author).toBe('N')
  })

  test('JSON Feed', async () => {
    expect(JSON.parse((await build('feed.json')).page('feed.json'))).toMatchObject({
      version: 'https://jsonfeed.org/version/1.1',
      feed_url: `${home}feed.json`,
      items: [
        { title: TITLE, content_html: expect.stringMatching(content), tags: ['"x"'] },
        { id: `${home}p/a/`, date_modified: '2024-06-01T00:00:00.000Z' },
      ],
    })
  })

  test('name what is missing', async () => {
    const feeds = [{ collection: 'p' }]
    expect(await failureOf(posts, { ...options, metadata: {}, feeds })).toMatch(
      /feed needs metadata\.url/,
    )
    expect(await failureOf(posts, { sitemap: true })).toMatch(/sitemap needs metadata\.url/)
    expect(await failureOf(posts, { ...options, feeds: [{ collection: 'q' }] })).toMatch(
      /no collection "q"/,
    )
  })
})

describe('the sitemap', () => {
  const parse = (text) => new XMLParser().parse(text)

  test('lists pages, routes and the app, and no draft, redirect or 404', async () => {
    const pages = (site) => site.get('/r/:id', (_, response) => response.send('r'))
    const files = {
      ...posts,
      'index.html': html('<a href="/r/1/"></a>'),
      'content/no.md': md('sitemap: false'),
    }
    const site = await buildSite(files, { ...options, sitemap: true, pages }, vite)
    const { url } = parse(site.page('sitemap.xml')).urlset
    expect(url.map(({ loc }) => loc.replace('https://example.com/sub', ''))).toEqual([
      '/',
      '/p/a/',
      '/p/b%20&%20c/',
      '/p/old/',
      '/r/1/',
    ])
    expect(url[1].lastmod).toBe('2024-06-01T00:00:00.000Z')
  })

  test('is split past 50,000 addresses', async () => {
    const many = (files) => {
      for (let index = 0; index <= 50_000; index++) {
        files[`p${index}.html`] = { contents: Buffer.alloc(0), layout: false }
      }
    }
    const { text } = await createSite(
      {},
      { ...options, sitemap: true, plugins: { beforeLayouts: [many] } },
    ).dev()
    expect(parse(await text('/sitemap.xml')).sitemapindex.sitemap).toEqual(
      [1, 2].map((part) => ({ loc: `https://example.com/sitemap-${part}.xml` })),
    )
    expect([
      (await text('/sitemap-1.xml')).split('<url>').length - 1,
      parse(await text('/sitemap-2.xml')).urlset.url,
    ]).toEqual([50_000, { loc: 'https://example.com/p9999.html' }])
  })
})

test('aliases redirect, and cannot take the place of a page', async () => {
  const site = await buildSite(posts, options, vite)
  for (const path of ['was', 'was.html']) {
    expect(site.page(path)).toMatch(
      /content="0; url=\/sub\/p\/a\/"[^]*canonical" href="https:\/\/example.com\/sub\/p\/a\/"/,
    )
  }
  expect(await failureOf({ 'content/a.md': md('aliases: /b/'), 'content/b.md': '' })).toMatch(
    /b\.md and content\/a\.md/,
  )
})

describe('highlighting', () => {
  const files = {
    ...bare,
    'content/a.md':
      '```JS,run\nconst a = "<b>"\n```\n\n```nosuch\n<plain>\n```\n\n```constructor\nx\n```\n\n<!-- <pre><code class="language-js">1</code></pre> -->',
  }

  test.each([{}, { parser: 'remark' }])(
    'is light and dark, and leaves unknown languages plain: %j',
    async (markdown) => {
      const page = (await buildSite(files, { markdown: { ...markdown, highlight: true } })).page(
        'a',
      )
      expect(page.match(/class="shiki/g)).toHaveLength(1)
      expect(page).toMatch(
        /color:light-dark\([^]*&#x3C;b>[^]*<code class="language-nosuch">&lt;plain/,
      )
    },
  )

  test('is cached by options and code', async () => {
    let calls = 0
    let theme = 'nord'
    const site = createSite(
      files,
      () => ({ markdown: { highlight: { theme, transformers: [{ pre: () => void calls++ }] } } }),
      { cacheDir: 'cache' },
    )
    const first = (await site.build()).page('a')
    expect([(await site.build()).page('a'), calls]).toEqual([first, 1])
    theme = 'min-light'
    expect((await site.build()).page('a')).toContain('min-light')
    theme = 'no-such-theme'
    expect(await site.failure()).toMatch(/markdown\.highlight.*no-such-theme/)
  })
})

describe('images', () => {
  const blank = (width, height, background = 'blue') =>
    sharp({ create: { width, height, channels: 3, background } })
  const images = { widths: [40, 400], formats: ['webp'] }
  const sizeOf = async (input) =>
    sharp(input)
      .metadata()
      .then(({ format, width, height }) => `${format} ${width}x${height}`)

  test('get sizes and variants, upright and never enlarged', async () => {
    const site = await buildSite(
      {
        'layouts/default.njk': '{{ content }}<img src="/logo.png">',
        'content/p/a.md':
          '![A "b"](<./my, pic.JPG>)\n\n<img src="/open.png" width="50" loading="eager">',
        'content/p/my, pic.JPG': await blank(200, 100)
          .withMetadata({ orientation: 6 })
          .jpeg()
          .toBuffer(),
        'public/open.png': await blank(1000, 500).png().toBuffer(),
        'public/logo.png': await blank(100, 100).png().toBuffer(),
      },
      { images, links: { check: 'error' } },
      vite,
    )
    const page = site.page('p/a')
    expect(page).toMatch(
      /<picture><source type="image\/webp" srcset="\/sub\/p\/\S+ 40w, \S+\.webp 100w".*alt="A &quot;b&quot;".* width="100" height="200" loading="lazy"/,
    )
    expect(page).toMatch(
      /<img src="\/sub\/open\.png" width="50" loading="eager" srcset="[^"]*400w" sizes="[^"]*50px" height="25" decoding/,
    )
    expect(page).toMatch(/<img src="\/sub\/logo\.png">$/)
    const variants = site.outputs().filter((path) => path.includes('JPG-'))
    expect(await Promise.all(variants.map((path) => sizeOf(site.path('dist', path))))).toEqual([
      'jpeg 100x200',
      'webp 100x200',
      'jpeg 40x80',
      'webp 40x80',
    ])
  })

  test('leave alone SVG, animation, other sites and hand-made pictures', async () => {
    const frames = await Promise.all(
      ['red', 'blue'].map((colour) => blank(50, 50, colour).png().toBuffer()),
    )
    const body =
      '<img src="/a.svg"><img src="/a.gif"><img src="https://example.com/a.png"><picture><img src="/a.png"></picture>'
    const files = {
      'content/a.svg': '<svg/>',
      'content/a.gif': await sharp(frames, { join: { animated: true } })
        .gif()
        .toBuffer(),
      'content/a.png': frames[0],
    }
    expect(
      (await buildSite({ ...bare, ...files, 'content/a.html': body }, { images: true })).page('a'),
    ).toBe(body)
  })

  test('keep their transparency, and go without AVIF in dev', async () => {
    const clear = { width: 80, height: 40, channels: 4, background: '#ff000080' }
    const files = {
      'content/a.md': '![](a.png)',
      'content/a.png': await sharp({ create: clear }).png().toBuffer(),
    }
    const site = await buildSite(files, { images: { widths: [40, 80] } })
    const variant = site.outputs().find((path) => path.endsWith('-40.png'))
    expect([...(await sharp(site.path('dist', variant)).raw().toBuffer()).subarray(0, 4)]).toEqual([
      255, 0, 0, 128,
    ])
    const types = (page) => page.match(/(?<=image\/)\w+/g)
    expect(types(site.page('a'))).toEqual(['avif', 'webp'])
    expect(types(await (await site.dev()).text('/a/'))).toEqual(['webp'])
  })

  test('are cached, and made again if the cache is damaged', async () => {
    const site = await buildSite(
      { 'content/a.md': '![](a.png)', 'content/a.png': await blank(80, 40).png().toBuffer() },
      { images: { widths: [40] } },
      { cacheDir: 'cache' },
    )
    const cached = site
      .list('cache/pagewright/images')
      .map((name) => site.path('cache/pagewright/images', name))
    for (const path of cached) fs.utimesSync(path, 1, 1)
    fs.truncateSync(cached[0], 50)
    await site.build()
    expect(cached.map((path) => fs.statSync(path).mtimeMs === 1000)).toEqual([false, true, true])
    expect(
      await sizeOf(
        site.path(
          'dist',
          site.outputs().find((path) => path.endsWith('.avif')),
        ),
      ),
    ).toBe('heif 40x20')
  })

  test('are made on demand in dev, in the listed sizes only', async () => {
    const site = createSite(
      { 'content/a.md': '![](a.png)', 'content/a.png': await blank(80, 40).png().toBuffer() },
      { images },
      { cacheDir: 'cache' },
    )
    const { text, get, origin } = await site.dev()
    const url = /srcset="(\S+)/.exec(await text('/a/'))[1]
    expect(site.exists('cache/pagewright/images')).toBe(false)
    expect(await sizeOf(await (await fetch(origin + url)).arrayBuffer())).toBe('webp 40x20')
    expect((await get(url.replace('-40.', '-41.'))).status).toBe(404)
  })

  test('a damaged one is named', async () => {
    expect(
      await failureOf(
        { 'content/a.md': '![](a.png)', 'content/a.png': 'not an image' },
        { images: true },
      ),
    ).toMatch(/content\/a\.png: Cannot read the image/)
  })
})
