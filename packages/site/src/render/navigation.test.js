import { expect, test } from 'vitest'
import { buildSite, md } from '../../../../test/site.js'

const layout = `{% set n = collections.docs | navigation(sidebar) -%}
{{ n.home.url }} [{{ n.sections | join(',', 'title') }}] [{{ n.sidebar | join(',', 'title') }}] {{ n.trail | join('/', 'title') }}: {{ n.previous.title }} < {{ n.current.title }} > {{ n.next.title }}`
const titled = (title, more = '') => md(`title: ${title}\n${more}`)
const files = {
  'layouts/default.njk': layout,
  'content/d/about.md': titled('About', 'section: true\nsidebar: { order: 2 }'),
  'content/d/index.md': titled('Home', 'order: 1'),
  'content/d/guide/index.md': titled('Start', 'section: Guide'),
  'content/d/guide/10-last.md': titled('Ten'),
  'content/d/guide/2-deep/a.md': titled('Deep'),
  'content/d/guide/1-first.md': titled('One'),
}
const collections = { docs: { pattern: 'd/**', sortBy: ['order', 'source'] } }

test('a section has its own sidebar, trail and neighbours, in the order of numbers', async () => {
  const site = await buildSite(files, { collections })
  expect(['d', 'd/about', 'd/guide', 'd/guide/2-deep/a', 'd/guide/10-last'].map(site.page)).toEqual(
    [
      '/d/ [Guide] [Home,About] :  < Home > About',
      '/d/ [Guide] [Home,About] : Home < About > ',
      '/d/ [Guide] [Start,One,2-deep,Ten] Guide:  < Start > One',
      '/d/ [Guide] [Start,One,2-deep,Ten] Guide/2-deep: One < Deep > Ten',
      '/d/ [Guide] [Start,One,2-deep,Ten] Guide: Deep < Ten > ',
    ],
  )
})

test.each(['/d/guide/', '/d/guide', '/d/guide/index.md', '/d/guide/index.html', '/sub/d/guide/#a'])(
  'a sidebar written by hand knows the page as %s',
  async (url) => {
    const children = [
      { title: 'Away', url: 'https://example.com/' },
      { title: 'Here', url },
    ]
    const sidebar = [
      { title: 'First', url: '/d/' },
      { title: 'Group', children },
    ]
    const site = await buildSite(files, { collections, metadata: { sidebar } }, { base: '/sub/' })
    expect(site.page('d/guide')).toBe('/d/ [] [First,Group] Group: First < Here > ')
    expect(site.page('d/guide/10-last')).toBe('/d/ [] [First,Group] :  <  > ')
  },
)
