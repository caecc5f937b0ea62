import { describe, expect, test } from 'vitest'
import { bare, buildSite } from '../../../../test/site.js'

const posts = { collections: { posts: 'p/**/*.md' } }

describe('ids', () => {
  test('of two bodies on one page are told apart, and their links follow', async () => {
    const body = '## Top\n\n[up](#top)[^1]\n\n[^1]: Note.'
    const site = await buildSite(
      {
        ...bare,
        'content/p/a.md': body,
        'content/p/b.md': body,
        'content/index.njk': '{% for p in collections.posts %}{{ p.content }}<hr>{% endfor %}',
      },
      posts,
    )
    const page = site.page('index.html')
    const idsOf = (html) => html.match(/(?<= id=")[^"]+/g)
    expect(new Set(idsOf(page)).size).toBe(8)
    for (const part of page.split('<hr>').slice(0, 2)) {
      expect(idsOf(part)).toEqual(expect.arrayContaining(part.match(/(?<=href="#)[^"]+/g)))
    }
    expect(site.page('p/b')).toContain('id="top"')
  })

  test.each([{}, { parser: 'remark' }])(
    'of raw HTML are not taken by headings: %j',
    async (markdown) => {
      const site = await buildSite(
        { ...bare, 'content/a.md': '# A\n\n<a id="a"></a>' },
        { markdown },
      )
      expect(site.page('a')).toContain('<h1 id="a-1">')
    },
  )
})
