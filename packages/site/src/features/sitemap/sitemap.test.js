import { XMLParser } from 'fast-xml-parser'
import { describe, expect, test } from 'vitest'
import { blogOptions, blogPosts, underBase } from '../../../../../test/samples.js'
import { buildSite, createSite, html, md } from '../../../../../test/site.js'

describe('the sitemap', () => {
  const parse = (text) => new XMLParser().parse(text)

  test('lists pages, routes and the app, and no draft, redirect or 404', async () => {
    const pages = (site) => site.get('/r/:id', (_, response) => response.send('r'))
    const files = {
      ...blogPosts,
      'index.html': html('<a href="/r/1/"></a>'),
      'content/no.md': md('sitemap: false'),
    }
    const site = await buildSite(files, { ...blogOptions, sitemap: true, pages }, underBase)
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
      { ...blogOptions, sitemap: true, plugins: { beforeLayouts: [many] } },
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

test('`lastmod` is `updated`', async () => {
  const site = await buildSite(
    { 'content/a.md': md('date: 2020-01-01\nlastmod: 2021-02-03') },
    { sitemap: true, metadata: { url: 'https://example.com' } },
  )
  expect(site.page('sitemap.xml')).toContain('<lastmod>2021-02-03')
})
