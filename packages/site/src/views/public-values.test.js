import { expect, test } from 'vitest'
import { buildSite, html, md } from '../../../../test/site.js'

class Money {
  #cents = 5
  get cents() {
    return this.#cents
  }
}
class Point {
  x = 1
}

test('a value that cannot reach a bundle whole is named, once', async () => {
  const site = await buildSite(
    {
      'content/a.md': md('title: A'),
      'content/b.md': md('title: B'),
      'index.html': html(`<script type="module">
        import posts from 'virtual:pagewright/collections/posts'
        import site from 'virtual:pagewright/site'
        console.log(posts, site)</script>`),
    },
    {
      metadata: { rules: { word: /\w/ } },
      collections: {
        posts: {
          pattern: '*.md',
          compute: () => ({
            offers: [{ price: new Money() }],
            _cost: new Money(),
            at: new Point(),
            on: new Date(),
          }),
        },
      },
    },
  )
  expect(site.logged()).toMatch(/content\/a\.md:\d+:\d+: "offers\.price" is an instance of Money/)
  expect(site.logged()).toContain('"metadata.rules.word" is an instance of RegExp')
  expect(site.logged()).toContain('2 warnings')
})
