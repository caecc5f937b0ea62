import { expect, test } from 'vitest'
import { buildSite, md } from './site.js'
import { DOCS_LAYOUTS } from './starter.js'

const build = (files, metadata) =>
  buildSite(
    { ...DOCS_LAYOUTS, 'content/index.md': md('hero: { text: Row }'), ...files },
    {
      metadata,
      collections: { docs: { pattern: '**/*.md', sortBy: ['order', 'source'], layout: 'docs' } },
    },
  )

test("every page has a title, and the site's name leads home", async () => {
  const site = await build(
    { 'content/a.md': 'Text', 'content/b.md': '# Oars & <Sails' },
    { title: 'Boats' },
  )
  const titles = ['index.html', 'a', 'b'].map(
    (path) => /<title>(.*)<\/title>/.exec(site.page(path))[1],
  )
  expect(titles).toEqual(['Boats', 'a · Boats', 'Oars &amp; &lt;Sails · Boats'])
  expect(site.page('b')).toContain('class="brand" href="/"')
})

test("no heading takes one of the layout's ids", async () => {
  const site = await build({ 'content/a.md': '## Menu\n## Outline\n## Content\n## docs:main' })
  const ids = site.page('a').match(/ id="[^"]*"/g)
  expect(ids).toHaveLength(7)
  expect(new Set(ids).size).toBe(7)
})

test.each(['false', 'true', 'auto', '{ order: 2 }', '[a, b]'])(
  'sidebar: %s in front matter',
  async (value) => {
    const sidebar = [{ title: 'Mine', url: '/a.md' }]
    const page = (await build({ 'content/a.md': md(`sidebar: ${value}`) }, { sidebar })).page('a')
    expect(page).toContain('<a href="/a/" aria-current="page">Mine</a>')
    expect(page.includes('has-sidebar')).toBe(value !== 'false')
  },
)

test('the top bar, the edit link, the date and the badge come from metadata and front matter', async () => {
  const site = await build(
    {
      'content/guide/index.md': md('section: Guide\neditUrl: false'),
      'content/guide/c# notes.md': md(
        'updated: 2024-03-01\nbadge: { text: Old, type: warning }\nslug: c',
      ),
    },
    {
      editBase: 'https://example.com/edit/',
      nav: [{ title: 'Source', url: 'https://example.com/' }],
    },
  )
  const page = site.page('guide/c')
  expect(page).toContain('aria-current="true">Guide</a><a href="https://example.com/">Source</a>')
  expect(page).toContain('href="https://example.com/edit/guide/c%23%20notes.md"')
  expect(page).toContain('<time datetime="2024-03-01">1 March 2024</time>')
  expect(page).toMatch(/class="badge warning"[^>]*>Old</)
  expect(site.page('guide')).not.toContain('/edit/')
})
