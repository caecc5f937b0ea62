import { describe, expect, test } from 'vitest'
import { buildSite, createSite, md } from '../../../../test/site.js'

describe('what a Markdown plugin writes to the front matter', () => {
  const writing = (valuesOf, more) => ({
    markdown: {
      remarkPlugins: [
        () => (tree, file) => void Object.assign(file.data.astro.frontmatter, valuesOf(tree, file)),
      ],
      ...more,
    },
  })
  const blocks = (tree) => ({ blocks: tree.children.length })

  test("is merged in, under the user's own fields and ours", async () => {
    const site = await buildSite(
      {
        'layouts/default.njk': '{{ title }} {{ kind }} {{ note }} {{ url }} {{ slug }}',
        'content/a.md': md('title: Own'),
        'content/b.njk.md': md('title: Own', '{{ 1 }}'),
      },
      {
        ...writing(() => ({ title: 'x', kind: 'x', url: 'x', slug: 'x', note: 'New' })),
        defaults: { defaults: { kind: 'Default' } },
      },
    )
    expect([site.page('a'), site.page('b')]).toEqual([
      'Own Default New /a/ a',
      'Own Default New /b/ b',
    ])
  })

  test.each([
    ['plain data', { value: [1, { a: 2 }] }, '{{ value[1].a }}', '2'],
    ['a date', { value: new Date(0) }, '{{ value.getUTCFullYear() }}', '1970'],
    ['a set', { value: new Set([1]) }, '{{ value.size }}', '1'],
  ])('is the same from the cache: %s', async (_, values, layout, expected) => {
    // More pages than the cache renders again as a check.
    const names = [...'abcdefgh']
    const site = createSite(
      {
        'layouts/default.njk': layout,
        ...Object.fromEntries(names.map((name) => [`content/${name}.md`, name])),
      },
      writing(() => values, { parser: 'remark', highlight: true, anchors: true }),
    )
    for (const _ of ['cold', 'warm']) {
      await site.build()
      expect(names.map(site.page)).toEqual(names.map(() => expected))
    }
  })

  test('does not come from a cache that a plugin has outgrown', async () => {
    const names = [...'abcdefgh']
    let value = 'old'
    const site = await buildSite(
      {
        'layouts/default.njk': '{{ value }}',
        ...Object.fromEntries(names.map((name) => [`content/${name}.md`, name])),
      },
      writing(() => ({ value }), { parser: 'remark' }),
    )
    value = 'new'
    await site.build()
    expect(names.map(site.page)).toEqual(names.map(() => 'new'))
  })

  test('follows an edit to the body in dev', async () => {
    const site = createSite(
      { 'layouts/default.njk': '={{ blocks }}=', 'content/a.md': 'One' },
      writing(blocks),
    )
    const { text } = await site.dev()
    expect(await text('/a/')).toContain('=1=')
    site.write('content/a.md', 'One\n\nTwo')
    await expect.poll(() => text('/a/')).toContain('=2=')
  })
})
