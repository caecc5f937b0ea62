import { describe, expect, test } from 'vitest'
import { buildSite, html, md } from '../../../../../test/site.js'

describe("a host's files", () => {
  test('are copied from the root of the content folder', async () => {
    const names = ['_headers', '_other', '_redirects', 'a/_headers']
    const site = await buildSite(
      Object.fromEntries(names.map((name) => [`content/${name}`, '{{ a'])),
    )
    expect(site.outputs()).toEqual(['_headers', '_redirects'])
    expect(site.read('dist/_headers')).toBe('{{ a')
  })

  test.each([
    ['redirects.njk', '_redirects'],
    ['_headers.njk', '_headers'],
    ['apache.njk', '.htaccess'],
    ['domain.njk', 'CNAME'],
  ])('can be made by %s, as plain text at %s', async (source, name) => {
    const site = await buildSite({
      'layouts/default.njk': html('{{ content }}'),
      [`content/${source}`]: md(`permalink: /${name}\nto: /b?c='1'&d=2`, '/a {{ to }} 301'),
    })
    expect(site.read(`dist/${name}`)).toBe("/a /b?c='1'&d=2 301\n")
    expect(site.logged()).toContain('0 warnings')
  })

  test('are told of when they are not published', async () => {
    const site = await buildSite({
      'content/index.md': '',
      'content/_redirects': 'content',
      'public/_redirects': 'public',
      'content/_headers.njk': '/*',
    })
    expect(site.read('dist/_redirects')).toBe('public')
    expect(site.logged()).toMatch(/content\/_redirects: [^]*permalink: \/_headers[^]*2 warnings/)
  })
})

describe('the 404 page, with a relative base,', () => {
  const files = {
    'layouts/default.njk': html('{{ content }}', '<link rel="stylesheet" href="/src/a.css">'),
    'src/a.css': 'a { color: red }',
    'content/index.md': '',
    'content/404.md': '[Home](/)',
  }
  const referencesAt = (page, address) => {
    const [base, ...others] = page.match(/(?<=href=")[^"]*/g)
    return others.map((href) => new URL(href, new URL(base, address)).pathname)
  }

  test('leads to the site from any depth, on its host and in preview', async () => {
    const site = await buildSite(
      files,
      { metadata: { url: 'https://a.test/sub/' } },
      { base: './' },
    )
    const sheet = site.outputs().find((path) => path.endsWith('.css'))
    expect(referencesAt(site.page('404.html'), 'https://a.test/sub/x/y/')).toEqual([
      `/sub/${sheet}`,
      '/sub/',
    ])
    expect(site.page('index.html')).not.toContain('<base')
    expect(site.logged()).toContain('0 warnings')

    const { text, origin } = await site.preview()
    expect(referencesAt(await text('/x/y/'), `${origin}/x/y/`)).toEqual([`/${sheet}`, '/'])
  })

  test('asks where the site is', async () => {
    const site = await buildSite(files, {}, { base: './' })
    expect(site.logged()).toMatch(/404\.md: With a relative `base`[^]*metadata[^]*1 warning/)
  })
})
