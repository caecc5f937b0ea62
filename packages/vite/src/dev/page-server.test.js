import { describe, expect, test } from 'vitest'
import { createSite, html, md } from '../../../../test/site.js'

test('applies a layout only to the page that is asked for', async () => {
  const rendered = []
  const site = createSite(
    { 'layouts/default.njk': '{{ note(slug) }}', 'content/a.md': '', 'content/b.md': '' },
    { nunjucks: { globals: { note: (slug) => rendered.push(slug) } } },
  )
  await (await site.dev()).get('/b/')
  expect(rendered).toEqual(['b'])
})

describe('a fault', () => {
  test.each([
    ['front matter', 'content/a.md', md('permalink: /moved/\na: b: c'), 'content/a.md:3'],
    ['a date', 'content/a.md', md('permalink: /moved/\ndate: 2023-02-30'), 'content/a.md:3'],
    ['a layout', 'layouts/x.njk', '\n{% if %}', 'layouts/x.njk:2'],
    ['data', 'data/n.yaml', 'a: 1\na: 2', 'data/n.yaml:2'],
  ])(
    'in %s stops only the pages that need it, until it is mended',
    async (_, path, broken, place) => {
      const files = {
        'content/a.md': md('permalink: /moved/\nlayout: x'),
        'content/b.md': 'B',
        'layouts/x.njk': 'A{{ data.n.a }}',
        'data/n.yaml': 'a: 1',
      }
      const site = createSite(files)
      const { get, text } = await site.dev()
      expect(await text('/moved/')).toContain('A1')
      site.write(path, broken)
      await expect
        .poll(() => get('/moved/'))
        .toMatchObject({ status: 500, text: expect.stringContaining(place) })
      expect((await get('/b/')).status).toBe(200)
      await expect.poll(site.logged).toContain(place)
      site.write(path, files[path])
      await expect.poll(() => text('/moved/')).toContain('A1')
    },
  )

  test('of two addresses is found after an edit, and outlasts one that moves nothing', async () => {
    const site = createSite({
      'content/a.md': md('permalink: /x.txt'),
      'content/b.md': 'B',
      'content/c.md': '',
    })
    const { get, text } = await site.dev()
    expect(await text('/b/')).toContain('B')
    site.write('content/b.md', md('permalink: /x.txt/b/'))
    await expect.poll(() => text('/x.txt/b/')).toContain('a file and a folder of the same name')
    site.write('content/c.md', md('title: T', 'EDITED'))
    await expect.poll(() => text('/c/')).toContain('EDITED')
    expect((await get('/x.txt/b/')).status).toBe(500)
  })

  test("in a plugin stops our pages, and not the app's", async () => {
    const picky = (files) => files['bad.md'] && new Error('no bad files')
    const site = createSite(
      { 'content/a.md': '', 'content/bad.md': '', 'index.html': html('APP') },
      { plugins: { beforeMarkdown: [picky] } },
    )
    const { get, text } = await site.dev()
    expect([await text('/a/'), await text('/route')].join()).toMatch(/&quot;picky&quot;[^]*APP/)
    site.remove('content/bad.md')
    await expect.poll(async () => (await get('/a/')).status).toBe(200)
  })
})

test('plugins never see their own earlier changes', async () => {
  function grow(files, pipeline) {
    const file = files['a.md']
    file.contents[0]++
    file.tags.push(pipeline.metadata().seen.push('x'))
  }
  const site = createSite(
    {
      'layouts/default.njk': '[{{ content | striptags }}{{ tags }}]',
      'content/a.md': md('tags: []', 'a'),
      'content/b.md': 'b0',
    },
    { metadata: { seen: [] }, plugins: { beforeMarkdown: [grow] } },
  )
  const { text } = await site.dev()
  for (const round of [1, 2]) {
    site.write('content/b.md', `b${round}`)
    await expect.poll(() => text('/b/')).toContain(`b${round}`)
    expect(await text('/a/')).toContain('[b1]')
  }
})
