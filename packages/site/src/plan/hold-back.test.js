import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { buildSite, createSite, failureOf, md } from '../../../../test/site.js'

test('one that only drafts name is empty rather than unknown', async () => {
  const site = await buildSite({
    'content/a.md': md('draft: true\ncollection: notes'),
    'content/index.njk': md('paginate: { collection: notes }'),
  })
  expect(site.outputs()).toEqual(['index.html'])
})

test('a schema can make an entry a draft', async () => {
  const schema = z.object({ draft: z.boolean().default(true) })
  const files = {
    'content/a.md': md('draft: false'),
    'content/b.md': '',
    'content/n.txt.njk': '{{ collections.all.length }}',
  }
  const site = await buildSite(files, { collections: { all: { pattern: '*.md', schema } } })
  expect([site.outputs(), site.page('n.txt')]).toEqual([['a/index.html', 'n.txt'], '1'])
})

describe('drafts', () => {
  test('are also `published: false`, and files of any type', async () => {
    const site = await buildSite({
      'content/a.md': md('published: false'),
      'content/b.md': md('published: "no"'),
      'content/c.mdx': md('draft: true'),
      'content/d.txt': '+++\ndraft = true\n+++\n',
      'content/e.liquid': Buffer.from(`\uFEFF${md('draft: true')}`, 'utf16le'),
      'content/dated.md': md('published: 2020-01-01'),
      'content/config.yaml': '---\ndraft: true\n',
    })
    expect(site.outputs()).toEqual(['config.yaml', 'dated/index.html'])
  })

  test('keep the files in their folders, unless something published uses them', async () => {
    const site = createSite({
      'content/plan/index.md': md('draft: true', '![](secret.png)'),
      'content/plan/secret.png': '',
      'content/plan/deep/secret.pdf': '',
      'content/plan/shown.png': '',
      'content/plan/cover.png': '',
      'content/plan/open/index.md': '',
      'content/plan/open/own.png': '',
      'content/a.md': md('cover: ./plan/cover.png', '![](plan/shown.png)'),
    })
    expect((await site.build()).outputs()).toEqual([
      'a/index.html',
      'plan/cover.png',
      'plan/open/index.html',
      'plan/open/own.png',
      'plan/shown.png',
    ])
    expect((await (await site.dev()).get('/plan/secret.png')).status).toBe(200)
  })

  test.each([
    ['a.md', '---\nA line of prose\n\ndraft: true\n---\nSecret'],
    ['a.md', '---\nA line of prose\n\ndraft: true\n\nSecret'],
    ['a.md', '---yml2\ndraft: true\n---\nSecret'],
    ['a.mdx', '---\ntitle: [\ndraft: true\n---\nSecret'],
  ])('with broken front matter are errors: %s %j', async (name, text) => {
    expect(await failureOf({ [`content/${name}`]: text })).toMatch(/content\/a\.mdx?:\d/)
  })

  test('are not found in a sample between two rules', async () => {
    const site = await buildSite({
      'content/a.md': '---\n\nWrite\n\n```\ndraft: true\n```\n\n---\n',
    })
    expect(site.page('a')).toContain('draft: true')
  })
})
