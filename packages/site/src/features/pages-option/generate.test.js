import { describe, expect, test } from 'vitest'
import { bare, buildSite, failureOf, md } from '../../../../../test/site.js'

const posts = {
  ...bare,
  'content/p/a.md': md('title: A\ndate: 2024-01-01\ntags: [Trees, C, trees]'),
  'content/p/b.md': md('title: B\ndate: 2024-01-02\ntags: [trees, C#, __proto__]'),
  'content/p/c.md': md('title: C\ndate: 2024-01-03\ntags: C++'),
}
const collections = { p: 'p/*', none: 'none/*' }

describe('generate', () => {
  test('moves a source, and links to it follow', async () => {
    const pages = (site) =>
      site.generate({ source: ['p/*.md', '!p/c.md'], dest: ':year/:title/index.html' })
    const site = await buildSite(
      { ...posts, 'content/l.njk': '<a href="p/a.md"></a>{{ collections.p[1].url }}' },
      { collections, pages },
    )
    expect(site.outputs()).toEqual([
      '2024/a/index.html',
      '2024/b/index.html',
      'l/index.html',
      'p/c/index.html',
    ])
    expect(site.page('l')).toBe('<a href="/2024/a/"></a>/2024/b/')
  })

  test.each([
    [{ source: '_lst.njk', dest: 'x/' }, /"_lst\.njk"[^]*Did you mean "_list\.njk"/],
    [{ source: '_list.njk', dest: 'x/:nope/' }, /_list\.njk.*:nope/],
    [{ source: '_list.njk', dest: 'x/', locals: { items: [1, 2] }, paginate: 1 }, /has no :page/],
    [{ source: 'p/*', dest: 'same/' }, /p\/a\.md and content\/p\/b\.md/],
  ])('refuses %j', async (options, message) => {
    expect(
      await failureOf(
        { ...posts, 'content/_list.njk': '' },
        { pages: (site) => site.generate(options) },
      ),
    ).toMatch(message)
  })
})
