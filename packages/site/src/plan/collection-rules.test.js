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
