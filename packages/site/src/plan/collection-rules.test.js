import * as v from 'valibot'
import { describe, expect, test } from 'vitest'
import { z } from 'zod'
import { buildSite, failureOf, md } from '../../../../test/site.js'

describe.each([
  [
    'Zod',
    z.strictObject({
      title: z.string().toUpperCase(),
      date: z.date(),
      stars: z.number().default(3),
      author: z.object({ name: z.string() }).optional(),
    }),
  ],
  [
    'Valibot',
    v.strictObjectAsync({
      title: v.pipe(v.string(), v.toUpperCase()),
      date: v.date(),
      stars: v.optional(v.number(), 3),
      author: v.optional(v.object({ name: v.string() })),
    }),
  ],
])('a schema of %s', (_, schema) => {
  const options = { collections: { posts: { pattern: '*.md', schema } } }

  test('has its output merged over the front matter', async () => {
    const site = await buildSite(
      {
        'content/2024-01-01-a.md': md('title: a'),
        'layouts/default.njk': '{{ title }}{{ stars }}{{ frontMatter.title }}',
      },
      options,
    )
    expect(site.page('2024-01-01-a')).toBe('A3a')
  })

  test('reports all faults at once, with file, line and key', async () => {
    const files = {
      'content/a.md': md('title: A\ndate: 2024-01-01\nstars: many\nauthor:\n  name: 1'),
      'content/b.md': md('date: 2024-01-01\ntitel: B'),
      'content/c.md': md('a: b: c'),
    }
    const message = await failureOf(files, options)
    for (const place of [
      /a\.md:4:1: stars/,
      /a\.md:6:3: author\.name/,
      /b\.md:1:1: title/,
      /b\.md:3:1: .*titel/,
      /c\.md:2/,
    ]) {
      expect(message).toMatch(place)
    }
  })
})

test('a field that a schema asks for and ours replaces gets one warning', async () => {
  const files = {
    'content/a.md': md('title: A\nurl: https://a.example/'),
    'content/b.md': md('url: b'),
  }
  const loggedWith = async (schema) =>
    (await buildSite(files, { collections: { all: { pattern: '*.md', schema } } })).logged()
  expect(await loggedWith(z.object({ url: z.string() }))).toMatch(
    /1 warning\s+content\/a\.md:3:1: The schema asks for "url"/,
  )
  expect(await loggedWith(z.object({ source: z.string().default('AP') }))).toContain(
    'asks for "source"',
  )
  expect(await loggedWith(z.looseObject({ title: z.string().optional() }))).toContain('0 warnings')
})

test('a schema sees the name and slug that a plugin has given, and its fault names the entry', async () => {
  const add = (files) =>
    void (files['items/one.md'] = {
      name: 'One',
      slug: 'one',
      age: 'old',
      contents: Buffer.from(''),
    })
  const schema = z.object({ name: z.string(), slug: z.string(), age: z.number() })
  const message = await failureOf(
    {},
    { plugins: { beforeMarkdown: [add] }, collections: { items: { pattern: 'items/*', schema } } },
  )
  expect(message).toContain('items/one.md: age:')
  expect(message).not.toContain('faults')
})
