import { expect, test } from 'vitest'
import { importFrom } from '../../../../test/modules.js'
import { buildSite, createSite, md } from '../../../../test/site.js'
import { readingTimeOf } from './reading-time.ts'

const words = (count) => 'word '.repeat(count)

test.each([
  ['nothing', `<img alt="a"><script>${words(900)}</script>`, 0],
  ['one word', 'Hi', 1],
  ['English', words(1100), 5],
  ['Korean, which has spaces', '바다 '.repeat(1100), 5],
  ['Chinese', '潮水。'.repeat(1000), 5],
  ['Japanese', 'これはコーヒーです'.repeat(222), 5],
  ['a mix', words(440) + '潮'.repeat(1200), 5],
  ['cells with no space between', '<td>a</td>'.repeat(1100), 5],
])('the reading time of %s', (_, html, minutes) => {
  expect(readingTimeOf(html)).toBe(minutes)
})

const files = {
  'layouts/default.njk': '{{ readingTime }}',
  'content/a.md': md('collection: posts', words(660)),
  'content/b.md': md('collection: posts\nreadingTime: long'),
}

test('pages, lists and `fields` have it, and front matter replaces it', async () => {
  const list = {
    'content/all.txt.njk': '{{ collections.posts | join(" ", "readingTime") }}',
    'content/c.json.njk': '{{ collections.posts[0] | json }}',
  }
  const site = await buildSite({ ...files, ...list })
  expect(['a', 'b', 'all.txt'].map(site.page)).toEqual(['3', 'long', '3 long'])
  expect(site.page('c.json')).not.toContain('readingTime')
  const timesWith = async (posts) =>
    (await importFrom(createSite(files, { collections: { posts } }), 'collections/posts')).map(
      ({ readingTime }) => readingTime,
    )
  expect(await timesWith({})).toEqual([undefined, 'long'])
  expect(await timesWith({ fields: ['readingTime'] })).toEqual([3, 'long'])
})

test.each([
  ['metadata', { metadata: { readingTime: 'own' } }],
  ['a default', { defaults: { defaults: { readingTime: 'own' } } }],
  ['a global', { nunjucks: { globals: { readingTime: 'own' } } }],
  [
    'a global from `configure`',
    { nunjucks: { configure: (env) => env.addGlobal('readingTime', 'own') } },
  ],
  ['a local', { pages: (site) => void (site.locals.readingTime = 'own') }],
  ['a value from `pages`', { pages: (site) => void (site.files('a.md')[0].readingTime = 'own') }],
  [
    'a remark plugin',
    {
      markdown: {
        remarkPlugins: [() => (_, file) => void (file.data.frontMatter.readingTime = 'own')],
      },
    },
  ],
])('it does not hide %s', async (_, options) => {
  expect((await buildSite(files, options)).page('a')).toBe('own')
})

test('a computed field can read the body', async () => {
  const computed =
    'computed: { size: "{{ content | striptags | wordcount }} in {{ readingTime }}" }'
  const site = await buildSite({
    'layouts/default.njk': '{{ size }}',
    'content/a.md': md(computed, words(440)),
  })
  expect(site.page('a')).toBe('440 in 2')
})
