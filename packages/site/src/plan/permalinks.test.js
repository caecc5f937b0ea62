import { describe, expect, test } from 'vitest'
import { bare, buildSite, failureOf, md } from '../../../../test/site.js'

describe('addresses', () => {
  test('follow the source', async () => {
    const site = await buildSite({
      'content/index.md': '',
      'content/posts/index.njk': '',
      'content/posts/hello.markdown': '',
      'content/posts/v1.2.html': '',
      'content/posts/node.js.md': '',
      'content/posts/2024-03-01-hi.ejs': '',
      'content/posts/a.md': md('slug: other'),
      'content/posts/bundle/index.md': md('slug: moved'),
      'content/t.njk.md': '',
      'content/404.md': '',
      'content/feed.xml.njk': '<feed/>',
      'content/listed.md': md('permalink: false'),
      'content/_list.njk': '',
      'content/_parts/a.png': '',
      'content/.hidden': '',
      'content/files/a.pdf': md('not: parsed'),
    })
    const pages = [
      'posts/2024-03-01-hi',
      'posts/hello',
      'posts',
      'posts/moved',
      'posts/node.js',
      'posts/other',
      'posts/v1.2',
      't',
    ]
    expect(site.outputs()).toEqual([
      '404.html',
      'feed.xml',
      'files/a.pdf',
      'index.html',
      ...pages.map((page) => `${page}/index.html`),
    ])
    expect([site.page('feed.xml'), site.page('files/a.pdf')]).toEqual([
      '<feed/>',
      md('not: parsed'),
    ])
  })

  test.each([
    ['/x/:title/', 'x/my-title/index.html'],
    [':year/:month/:day/:slug', '2024/03/01/2024-03-01-Hi/index.html'],
    ['/:name.html', 'p/2024-03-01-Hi.html'],
    ['/by/:author.name/:page/', 'by/ada-l/index.html'],
    ['\\\\a\\\\b', 'a/b/index.html'],
    ['/caf%C3%A9/', 'café/index.html'],
  ])('permalink: %s', async (pattern, output) => {
    const site = await buildSite({
      'content/p/2024-03-01-Hi.md': md(
        `title: My Title!\nname: Not this\nauthor: { name: Ada L }\npermalink: "${pattern}"`,
      ),
    })
    expect(site.outputs()).toEqual([output])
  })

  test.each([
    ['a missing key', { 'content/a.md': md('x: 1\npermalink: /:title/') }, /a\.md:3.*:title/],
    [
      'two sources',
      { 'content/a.md': '', 'content/a/index.njk': '' },
      /a\.md and content\/a\/index\.njk/,
    ],
    [
      'names that differ in case',
      { 'content/a.md': '', 'content/b.md': md('slug: A') },
      /a\.md and content\/b\.md differ only in case/,
    ],
    [
      'a public file',
      { 'content/a.md': '', 'public/a/index.html': '' },
      /public\/a\/index\.html and content\/a\.md/,
    ],
    [
      "the app's page",
      { 'content/index.md': '', 'index.html': '' },
      /index\.html and content\/index\.md/,
    ],
    ['a file and a folder', { 'content/a': '', 'content/a.md': '' }, /a file and a folder/],
  ])('refuse %s', async (_, files, message) => expect(await failureOf(files)).toMatch(message))
})

test('odd names make pages that links reach', async () => {
  const names = [
    'a b',
    'v1.2',
    '50%',
    '#1',
    '日本',
    'cafe\u0301',
    "it's (new)",
    'a&b',
    'constructor',
  ]
  const links = names.map(
    (name) => `[](${encodeURIComponent(name.normalize('NFC')).replace(/[()]/g, '\\$&')}.md#%C3%A9)`,
  )
  const files = {
    ...Object.fromEntries(names.map((name) => [`content/${name}.md`, '# é'])),
    'content/index.md': `${links.join('')} [](.\\\\v1.2.md)`,
  }
  const site = await buildSite(
    { ...bare, ...files },
    { links: { check: 'error' } },
    {},
    'site (copy) [1] {a,b}',
  )
  const urls = [
    'a%20b',
    'v1.2',
    '50%25',
    '%231',
    '%E6%97%A5%E6%9C%AC',
    'caf%C3%A9',
    'it%27s%20%28new%29',
    'a&amp;b',
    'constructor',
  ]
  expect(site.page('index.html').match(/(?<=href=")[^"]*/g)).toEqual([
    ...urls.map((url) => `/${url}/#%C3%A9`),
    '/v1.2/',
  ])
  expect(site.exists('dist/café/index.html')).toBe(true)
})
