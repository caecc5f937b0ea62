import fs from 'node:fs'
import { gunzipSync } from 'node:zlib'
import * as pagefind from 'pagefind'
import { describe, expect, test } from 'vitest'
import { buildSite, createSite, html, md } from '../../../../../test/site.js'

describe('search', () => {
  const files = {
    'layouts/default.njk': html(
      '<main data-pagefind-body>{{ content }}</main>',
      '{% if pagefind %}<script defer src="/pagefind/pagefind-component-ui.js"></script>{% endif %}',
    ),
    'layouts/view.njk': md('layout: default'),
    'content/a.md': md('aliases: [/old/]'),
    'content/app/b.md': md('title: B'),
    'content/404.md': 'Lost',
    'content/draft.md': md('draft: true'),
    'content/off.md': md('search: false'),
  }
  const options = {
    search: true,
    drafts: true,
    collections: { app: { pattern: 'app/*', page: false } },
    pages: (site) => site.get('/route', (_, response) => response.view('view')),
  }
  const indexed = (site) =>
    site
      .list('dist/pagefind/fragment')
      .map(
        (name) =>
          /"url":"(.*?)"/.exec(
            gunzipSync(fs.readFileSync(site.path('dist/pagefind/fragment', name))),
          )[1],
      )
      .sort()

  test('has the pages that readers are meant to find, and no warning', async () => {
    const site = await buildSite(files, options, { base: '/sub/' })
    expect(indexed(site)).toEqual(['/a/', '/app/b/', '/route/'])
    expect(site.page('a')).toContain('src="/sub/pagefind/pagefind-component-ui.js"')
    expect(site.logged()).toContain('0 warnings')
  })

  test('sees pages as plugins leave them', async () => {
    const move = (all) => {
      all['moved.html'] = all['a/index.html']
      delete all['a/index.html']
    }
    const site = await buildSite(
      { 'content/a.md': 'Text' },
      { search: true, plugins: { afterLayouts: [move] } },
    )
    expect(indexed(site)).toEqual(['/moved.html'])
  })

  test('in dev, is made on first use and follows edits', async () => {
    let views = 0
    const pages = (site) =>
      site.get('/route', (_, response) => response.view('view', { views: ++views }))
    const site = createSite(files, { search: true, pages })
    const { get, text } = await site.dev()
    expect([(await get('/pagefind/pagefind-component-ui.js')).status, views]).toEqual([200, 0])
    const first = await text('/pagefind/pagefind-entry.json')
    expect([first.includes('"page_count":3'), views]).toEqual([true, 1])
    site.write('content/a.md', md('aliases: [/old/]', 'Other words'))
    await expect.poll(() => text('/pagefind/pagefind-entry.json')).not.toBe(first)
    const [[, { hash }]] = Object.entries(JSON.parse(first).languages)
    expect((await get(`/pagefind/pagefind.${hash}.pf_meta`)).status).toBe(200)
  })

  test("leaves a site's own use of Pagefind alone", async () => {
    const own = {
      name: 'own',
      async writeBundle({ dir }) {
        const { index } = await pagefind.createIndex()
        await index.addDirectory({ path: dir })
        await index.writeFiles({ outputPath: `${dir}/pagefind` })
        await pagefind.close()
      },
    }
    expect(indexed(await buildSite({ 'content/a.md': 'Text' }, {}, { plugins: [own] }))).toEqual([
      '/a/',
    ])
  })
})
