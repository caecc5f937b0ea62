import { expect, test } from 'vitest'
import { importFrom } from '../../../../../test/modules.js'
import { bare, buildSite, createSite, failureOf, md } from '../../../../../test/site.js'

const files = {
  'data/authors.yaml': `
ida: { name: Ida, phone: PRIVATE, best: a }
7: { name: Abe }
tom: { name: Tom, draft: true }
old: { name: Old, isGone: true }`,
  'content/posts/a.md': md('title: A\nauthor: ida\nrelated: [b, a]'),
  'content/posts/b.md': md('title: B\nauthor: 7\nrelated: [a]'),
}
const options = (posts) => ({
  collections: {
    authors: {
      entries: 'data/authors.yaml',
      references: { best: 'posts' },
      fields: ['name', 'best'],
      filter: ({ isGone }) => !isGone,
    },
    posts: {
      pattern: 'posts/**/*.md',
      references: { author: 'authors', related: 'posts' },
      ...posts,
    },
  },
})

test('templates, sorting, groups and feeds see the entries', async () => {
  const site = await buildSite(
    {
      ...files,
      ...bare,
      'content/index.njk':
        '{% for p in collections.posts %}[{{ p.author.name }} {{ p.related[0].related[0].url }}]{% endfor %}',
      'content/by.njk': md(
        'permalink: /by/:group/\npaginate: { collection: posts, groupBy: author }',
        '{{ group }}',
      ),
    },
    {
      ...options({ sortBy: 'author.name' }),
      metadata: { url: 'https://example.com' },
      feeds: [{ collection: 'posts' }],
    },
  )
  expect(site.page('index.html')).toBe('[Abe /posts/b/][Ida /posts/a/]')
  expect(site.page('by/ida').trim()).toBe('Ida')
  expect(site.page('feed.xml')).toContain('<name>Ida</name>')
})

test('JSON of an entry in a circle ends, in slugs', async () => {
  const site = await buildSite(
    { ...files, 'content/a.json.njk': '{{ collections.posts[0] | json }}' },
    options(),
  )
  expect(JSON.parse(site.page('a.json'))).toMatchObject({
    author: { name: 'Ida', best: 'a' },
    related: [{ title: 'B', author: '7', related: ['a'] }, { title: 'A' }],
  })
})

test("front-end code can follow a circle, and gets only each collection's fields", async () => {
  const site = createSite(files, options(), { base: '/sub/' })
  const [a] = await importFrom(site, 'collections/posts')
  expect(a.related[0].related[0].author.best.related[0].url).toBe('/sub/posts/b/')
  expect(Object.keys(a.author)).toEqual(['name', 'best'])
  expect((await importFrom(site, 'pages/posts/b.md')).author).toEqual({ name: 'Abe' })
})

test.each([
  ['author: idda', /c\.md:3:1: author: there is no "idda" in "authors"[^]*Did you mean "ida"/],
  ['author: tom', /c\.md:3:1: author: "tom" of "authors" is held back/],
  ['author: old', /c\.md:3:1: author: "old" is left out of "authors" by its filter/],
  ['author: { name: Ida }', /c\.md:3:1: author: it must be a slug/],
  [
    'slug: a\nrelated: [b]',
    /"a" is the slug of both content\/posts\/a\.md and content\/posts\/x\/c\.md/,
  ],
])('%s is a fault', async (line, message) => {
  expect(
    await failureOf({ ...files, 'content/posts/x/c.md': md(`title: C\n${line}`) }, options()),
  ).toMatch(message)
})

test('so is a collection that does not exist, and an entry that becomes a draft late', async () => {
  expect(await failureOf(files, options({ references: { author: 'autors' } }))).toMatch(
    /references\.author" names "autors"[^]*Did you mean "authors"/,
  )
  expect(
    await failureOf(files, options({ compute: ({ slug }) => ({ draft: slug === 'b' }) })),
  ).toContain('"b" of "posts" is held back')
})

test('dev shows a draft that is referred to, warns, and keeps it from modules', async () => {
  const site = createSite(
    {
      ...files,
      'layouts/default.njk': '{{ author.name }}',
      'content/posts/c.md': md('author: tom'),
    },
    options(),
  )
  const { text } = await site.dev()
  expect(await text('/posts/c/')).toContain('Tom')
  expect(await text('/@id/virtual:pagewright/collections/posts')).toMatch(/^(?![^]*Tom)[^]*Ida/)
  await expect.poll(site.logged).toContain('"tom" is a draft, so a build will fail')
})

test('a filter may read a reference on a site with plugins', async () => {
  const site = await buildSite(
    { ...files, ...bare, 'content/index.njk': '{{ collections.byIda | join("", "title") }}' },
    {
      collections: {
        ...options().collections,
        byIda: {
          pattern: 'posts/*.md',
          references: { author: 'authors' },
          filter: ({ author }) => author.name.startsWith('I'),
        },
      },
      plugins: { beforeLayouts: [() => {}] },
    },
  )
  expect(site.page('index.html')).toBe('A')
})
