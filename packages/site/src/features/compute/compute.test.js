import { expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, md } from '../../../../../test/site.js'

const posts = (compute, more) => ({
  collections: { posts: { pattern: 'posts/*', compute, ...more } },
})
const list = (field) => ({
  ...bare,
  'content/index.njk': `{{ collections.posts | join("|", "${field}") }}`,
})

test('gets the body as HTML, text and headings, of a template too', async () => {
  const seen = []
  await buildSite(
    {
      'content/posts/a.md': md('title: A', '## Tom & Jo\n\n![](./i.svg)<script>no()</script>'),
      'content/posts/b.njk': md(
        'title: B',
        '<p>{{ title }}</p><p>{{ collections.posts | length }}</p>',
      ),
      'content/posts/c.md': md('text: Own'),
      'content/posts/i.svg': '<svg/>',
    },
    posts((entry) => void seen.push(entry)),
  )
  expect(seen).toMatchObject([
    {
      title: 'A',
      text: 'Tom & Jo',
      content: expect.stringContaining('src="/posts/i.svg"'),
      headings: [{ text: 'Tom & Jo' }],
      readingTime: 1,
    },
    { text: 'B\n0' },
    { text: 'Own' },
  ])
})

test('what it gives, at once or later, is there for sorting and filtering', async () => {
  const files = {
    ...list('size'),
    'content/posts/a.md': 'Long one',
    'content/posts/b.md': 'Tiny',
    'content/posts/c.md': '',
  }
  const compute = async (entry) => ({ ...entry, size: entry.text.length })
  const site = await buildSite(
    files,
    posts(compute, { sortBy: 'size', filter: ({ size }) => size }),
  )
  expect(site.page('index.html')).toBe('4|8')
})

test.each([
  [() => Promise.reject(new Error('no luck')), 'failed: no luck'],
  [() => 5, 'gave a number'],
  [() => ({ url: '/b/' }), 'cannot change "url"'],
])('a fault names the entry: %s', async (compute, message) => {
  expect(await failureOf({ 'content/posts/a.md': 'A' }, posts(compute))).toContain(
    `a.md:1:1: The function \`compute\` of the collection "posts" ${message}`,
  )
})

test('in dev it follows an edit to the body', async () => {
  const site = createSite(
    { ...list('size'), 'content/posts/a.md': 'A' },
    posts(({ text }) => ({ size: `=${text.length}=` })),
  )
  const { text } = await site.dev()
  expect(await text('/')).toContain('=1=')
  site.write('content/posts/a.md', 'Three')
  await expect.poll(() => text('/')).toContain('=5=')
})
