import { describe, expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, md } from '../../../../test/site.js'

describe('tree', () => {
  const layout = `{% macro list(nodes) %}{% for n in nodes %}{{ n.title }}{{ '?' if not n.url }}{{ '*' if n.isCurrent }}{{ '+' if n.isOpen }}{% if n.children.length %}({{ list(n.children) }}){% endif %};{% endfor %}{% endmacro %}{{ list(collections.docs | tree) }}`
  const files = {
    'layouts/default.njk': layout,
    'content/d/index.md': md('title: Home\norder: 1'),
    'content/d/guide/early.md': md('order: 2', '# Early *one*'),
    'content/d/middle.njk': md('order: 3', '<h1>Middle</h1>'),
    'content/d/guide/index.md': md('order: 4'),
    'content/d/api/deep/call.md': md('order: 5'),
    'content/d/api.md': md('title: API\norder: 6'),
  }
  const options = { collections: { docs: { pattern: 'd/**', sortBy: 'order' } } }

  test("follows folders in the collection's order, and opens the way to each page", async () => {
    const site = await buildSite(files, options)
    expect(['d', 'd/api/deep/call', 'd/guide'].map(site.page)).toEqual([
      'Home*+;Middle;guide(Early one;);API(deep?(call;););',
      'Home;Middle;guide(Early one;);API+(deep?+(call*+;););',
      'Home;Middle;guide*+(Early one;);API(deep?(call;););',
    ])
  })

  test('follows an edit to a first heading', async () => {
    const site = createSite(files, options)
    const { text } = await site.dev()
    expect(await text('/d/')).toContain('Early one')
    site.write('content/d/guide/early.md', md('order: 2', '# Late'))
    await expect.poll(() => text('/d/')).toContain('guide(Late;)')
  })

  test("works in EJS, yields to the user's own, and names a missing collection", async () => {
    const ejs = { 'content/a.ejs': '<%= filters.tree(collections.all)[0].isCurrent %>' }
    const all = { collections: { all: '*.ejs' } }
    expect((await buildSite({ ...bare, ...ejs }, all)).page('a')).toBe('true')
    const own = { ...bare, 'content/a.njk': '{{ collections.no | tree }}' }
    expect((await buildSite(own, { nunjucks: { filters: { tree: () => 'oak' } } })).page('a')).toBe(
      'oak',
    )
    expect(await failureOf(own)).toMatch(/a\.njk:1[^]*needs a list of entries/)
  })
})
