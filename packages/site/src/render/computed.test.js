import { describe, expect, test } from 'vitest'
import { buildSite, createSite, failureOf, md } from '../../../../test/site.js'

const layout = (code) => ({ 'layouts/default.njk': code })
const posts = { collections: { posts: 'p/**/*.md' } }

describe('computed', () => {
  test('fields are text, see earlier ones, and show in collections', async () => {
    const site = await buildSite(
      {
        ...layout('{{ content }}'),
        'content/p/a.md': md(
          'title: A & B\ncomputed:\n  title: "{{ title }}!"\n  permalink: /{{ title | slug }}/',
        ),
        'content/index.njk': '{{ collections.posts[0].title }} {{ collections.posts[0].url }}',
      },
      posts,
    )
    expect(site.page('index.html')).toBe('A &amp; B! /a-b/')
  })

  test("follow an edit to another page's text in dev", async () => {
    const site = createSite(
      {
        ...layout('{{ content }}'),
        'content/p/a.md': 'OLD',
        'content/index.njk': md(
          'computed:\n  lead: "{{ collections.posts[0].content }}"',
          '{{ lead }}',
        ),
      },
      posts,
    )
    const { text } = await site.dev()
    expect(await text('/')).toContain('OLD')
    site.write('content/p/a.md', 'NEW')
    await expect.poll(() => text('/')).toContain('NEW')
  })

  test('faults name their line', async () => {
    const failure = await failureOf({ 'content/a.md': md('computed:\n  title: "{{ a | nope }}"') })
    expect(failure).toMatch(/a\.md:3[^]*computed\.title/)
  })
})
