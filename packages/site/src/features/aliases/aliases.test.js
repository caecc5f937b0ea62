import vm from 'node:vm'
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

test.each(['?a=1#b', '?a=1', '#b'])('an alias keeps %s', async (suffix) => {
  const site = await buildSite({ 'content/new.md': md('aliases: [/old/]') })
  const { search, hash } = new URL(suffix, 'https://a.test/old/')
  let target
  vm.runInNewContext(/<script>(.*)<\/script>/.exec(site.page('old'))[1], {
    URL,
    document: { links: [{ href: 'https://a.test/new/' }] },
    location: { search, hash, replace: (url) => (target = String(url)) },
  })
  expect(target).toBe(`https://a.test/new/${suffix}`)
})
