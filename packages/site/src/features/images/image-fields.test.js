import sharp from 'sharp'
import { expect, test } from 'vitest'
import { createComponentSite } from '../../../../../test/components.js'
import { importFrom } from '../../../../../test/modules.js'
import { buildSite, createSite, failureOf, html, md } from '../../../../../test/site.js'

const picture = (width, height) =>
  sharp({ create: { width, height, channels: 3, background: 'red' } })
const png = await picture(40, 20).png().toBuffer()
const collections = { posts: { pattern: 'posts/*.md', images: ['cover', 'gallery'] } }
const layout = {
  'layouts/default.njk': html(
    '<img src="{{ cover }}" alt="{{ cover.width }}x{{ cover.height }}"><p>{{ cover.src }}</p>',
  ),
}

test.each([
  ['content/posts/c.png', 'c.png', /^\/sub\/posts\/c\.png$/],
  ['content/posts/_img/c.png', './_img/c.png', /^\/sub\/assets\/c-.*\.png$/],
  ['public/é c.png', '/é c.png', /^\/sub\/%C3%A9%20c\.png$/],
  ['src/c.png', '../../src/c.png', /^\/sub\/assets\/c-.*\.png$/],
  ['src/c.png', '/src/c.png', /^\/sub\/assets\/c-.*\.png$/],
  ['data/c.png', '../../data/c.png', /^\/sub\/assets\/c-.*\.png$/],
])('%s as %s has its size and an address with base', async (file, written, address) => {
  const site = await buildSite(
    { ...layout, [file]: png, 'content/posts/a.md': md(`cover: ${written}`) },
    { collections },
    { base: '/sub/' },
  )
  const [, src, text] = /<img src="(.*)" alt="40x20"><p>(.*)<\/p>/.exec(site.page('posts/a'))
  expect([src, text]).toEqual([expect.stringMatching(address), src])
  expect(site.outputs()).toContain(decodeURI(src).slice('/sub/'.length))
  expect(site.logged()).toContain('0 warnings')
  const [{ cover }] = await importFrom(site, 'collections/posts')
  expect([cover, `${cover}`]).toEqual([{ src, width: 40, height: 20 }, src])
})

test('a list, a remote address, a turned photo and a drawing with no size', async () => {
  const site = createSite(
    {
      'content/posts/a.md': md('gallery: [https://example.invalid/a.png, ./b.jpg, ./c.svg]'),
      'content/posts/b.jpg': await picture(40, 20)
        .withMetadata({ orientation: 6 })
        .jpeg()
        .toBuffer(),
      'content/posts/c.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
    },
    { collections },
  )
  expect((await importFrom(site, 'collections/posts'))[0].gallery).toEqual([
    { src: 'https://example.invalid/a.png' },
    { src: '/posts/b.jpg', width: 20, height: 40 },
    { src: '/posts/c.svg' },
  ])
})

test("a record's image counts from its file, and the variants are made although no page shows them", async () => {
  const site = await buildSite(
    { 'data/people/ida.yaml': 'photo: ida.png', 'data/people/ida.png': png },
    {
      images: { widths: [10, 80] },
      collections: { people: { entries: 'data/people/*', images: ['photo'] } },
    },
  )
  const [{ photo }] = await importFrom(site, 'collections/people')
  expect(photo.srcset).toMatch(/^\/\S+-10\.webp 10w, \/\S+-40\.webp 40w$/)
  expect(site.outputs()).toEqual(
    [photo.src, ...photo.srcset.match(/\/\S+/g)].map((url) => url.slice(1)),
  )
})

test.each([
  ['./none.png', 'there is no image "./none.png" at content/posts/none.png'],
  ['../../package.json', '"../../package.json" is not an image'],
  ['./text.png', 'cannot read the image /posts/text.png'],
  ['{ src: a.png }', 'it must be a path'],
])('%s is a fault with its line', async (written, message) => {
  const files = {
    'content/posts/a.md': md(`title: A\ncover: ${written}`),
    'content/posts/text.png': 'text',
  }
  expect(await failureOf(files, { collections })).toContain(`a.md:3:1: cover: ${message}`)
})

test('dev notices an image that arrives or changes outside the content folder', async () => {
  const site = createSite(
    {
      ...layout,
      'data/a.json': '1',
      'src/a.js': '',
      'content/posts/a.md': md('cover: /src/c.png'),
    },
    { collections },
  )
  const { get, text } = await site.dev()
  expect((await get('/posts/a/')).status).toBe(500)
  site.write('src/c.png', png)
  await expect.poll(() => text('/posts/a/')).toContain('40x20')
  site.write('src/c.png', await picture(8, 8).png().toBuffer())
  await expect.poll(() => text('/posts/a/')).toContain('8x8')
})

test('an island can be given an image, and an entry that is in a circle', async () => {
  const site = await createComponentSite(
    {
      'layouts/default.njk': html(`<Show client:load :value='{{ [cover, related[0]] | json }}' />`),
      'content/posts/a.md': md('cover: ./c.png\nrelated: [a]'),
      'content/posts/c.png': png,
    },
    { collections: { posts: { ...collections.posts, references: { related: 'posts' } } } },
    { base: '/sub/' },
  ).build()
  expect(site.page('posts/a')).toMatch(/request="[^"]*\/sub\/posts\/c\.png/)
  expect(site.page('posts/a')).not.toContain('pagewright-mark')
})
