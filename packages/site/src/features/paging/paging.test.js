import { describe, expect, test } from 'vitest'
import { bare, buildSite, failureOf, md } from '../../../../../test/site.js'

const posts = {
  ...bare,
  'content/p/a.md': md('title: A\ndate: 2024-01-01\ntags: [Trees, C, trees]'),
  'content/p/b.md': md('title: B\ndate: 2024-01-02\ntags: [trees, C#, __proto__]'),
  'content/p/c.md': md('title: C\ndate: 2024-01-03\ntags: C++'),
}
const collections = { p: 'p/*', none: 'none/*' }
const list = '{{ group }}:{% for p in items %}{{ p.title }}{% endfor %}'
const pagesUnder = (site, prefix) =>
  Object.fromEntries(
    site
      .outputs()
      .filter((path) => path.startsWith(prefix))
      .map((path) => [path.replace('/index.html', ''), site.page(path).trim()]),
  )

describe('paginate', () => {
  test('gives each page its slice and its neighbours', async () => {
    const site = await buildSite(
      {
        ...posts,
        'content/blog/index.njk': md(
          'paginate: { collection: p, size: 2 }',
          '{{ [items.length, allItems.length, page] | json }}',
        ),
      },
      { collections },
    )
    const shared = {
      source: 'blog/index.njk',
      totalPages: 2,
      firstRef: '/blog/',
      lastRef: '/blog/2/',
    }
    expect(Object.values(pagesUnder(site, 'blog')).map((text) => JSON.parse(text))).toEqual([
      [
        1,
        3,
        { ...shared, url: '/blog/2/', number: 2, idx: 1, previousRef: '/blog/', nextRef: null },
      ],
      [
        2,
        3,
        { ...shared, url: '/blog/', number: 1, idx: 0, previousRef: null, nextRef: '/blog/2/' },
      ],
    ])
  })

  test('an empty list still has page one', async () => {
    expect(
      (
        await buildSite(
          { ...bare, 'content/l.njk': md('paginate: { collection: none }', list) },
          { collections },
        )
      ).page('l'),
    ).toBe(':\n')
  })

  test('groups merge by case, stay apart by sign, and agree with the slug filter', async () => {
    const site = await buildSite(
      {
        ...posts,
        'content/tags.njk': md(
          'paginate: { collection: p, size: 1, groupBy: tags }',
          `${list}<a href="/tags/{{ group | slug }}/"></a>`,
        ),
      },
      { collections, links: { check: 'error' } },
    )
    expect(
      Object.entries(pagesUnder(site, 'tags')).map(
        ([path, text]) => `${path} ${text.split('<')[0]}`,
      ),
    ).toEqual([
      'tags/__proto__ __proto__:B',
      'tags/c-plus-plus C++:C',
      'tags/c-sharp C#:B',
      'tags/c C:A',
      'tags/trees/2 Trees:B',
      'tags/trees Trees:A',
    ])
  })

  test.each([
    ['{ collection: q }', /l\.njk:2.*no collection "q"[^]*Known: p, none/],
    ['{ collection: p, size: 0 }', /l\.njk:2.*paginate\.size/],
    ['{ collection: p, groupby: tags }', /l\.njk:2[^]*"groupBy"/],
  ])('refuses %s', async (settings, message) => {
    expect(
      await failureOf({ ...posts, 'content/l.njk': md(`paginate: ${settings}`) }, { collections }),
    ).toMatch(message)
  })
})
