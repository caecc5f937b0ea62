import { expect, test } from 'vitest'
import { blogOptions, blogPosts, underBase } from '../../../../../test/samples.js'
import { buildSite, failureOf, md } from '../../../../../test/site.js'

test('aliases redirect, and cannot take the place of a page', async () => {
  const site = await buildSite(blogPosts, blogOptions, underBase)
  for (const path of ['was', 'was.html']) {
    expect(site.page(path)).toMatch(
      /content="0; url=\/sub\/p\/a\/"[^]*canonical" href="https:\/\/example.com\/sub\/p\/a\/"/,
    )
  }
  expect(await failureOf({ 'content/a.md': md('aliases: /b/'), 'content/b.md': '' })).toMatch(
    /b\.md and content\/a\.md/,
  )
})

test("an alias keeps the fragment, and one at the page's own address is dropped", async () => {
  const site = await buildSite({
    'content/a.md': md('aliases: [/a/, /a, /b/]\nredirect_from: /c/'),
  })
  expect(site.outputs()).toEqual(['a/index.html', 'b/index.html', 'c/index.html'])
  expect(site.page('b')).toContain('location.hash')
})
