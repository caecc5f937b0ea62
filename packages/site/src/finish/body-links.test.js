import { describe, expect, test } from 'vitest'
import { app } from '../../../../test/samples.js'
import { buildSite, createSite, failureOf } from '../../../../test/site.js'

const postsWith = (settings) => ({ collections: { posts: { pattern: 'posts/*.md', ...settings } } })

describe('a body without a page', () => {
  const files = { 'content/posts/a.md': '[](./b.md) [](#in-the-app)', 'content/posts/b.md': '' }

  test('has its links checked if the app imports it, and not otherwise', async () => {
    const options = { ...postsWith({ permalink: false }), links: { check: 'error' } }
    await buildSite(files, options)
    expect(await failureOf({ ...app, ...files }, options)).toMatch(
      /^(?![^]*2 faults)[^]*a\.md:1.*b\.md/,
    )
    const site = createSite(files, options)
    await (await site.dev()).get('/@pagewright/body?source=posts/a.md')
    await expect.poll(site.logged).toMatch(/a\.md:1.*b\.md/)
  })
})
