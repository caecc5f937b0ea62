import { expect, test } from 'vitest'
import { buildSite, failureOf, html, md } from '../../../../test/site.js'

const head = `<title>App</title><meta name="description" content="The app"><link rel="canonical" href="https://example.com/">
  <meta property="og:title" content="App"><meta name="twitter:title" content="App"><meta property="og:site_name" content="Ours">`
const script = '<script type="module" src="/main.js"></script>'
const files = {
  'index.html': html(`<div id="app"><svg><title>Icon</title></svg></div>${script}`, head),
  'main.js': 'console.log(1)',
  'src/cover.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="2" height="1"/>',
  'content/posts/a.md': md(
    'title: \'"$&" </title>\'\nphoto: /src/cover.svg',
    'A *lead*.\n\n[b](./b.md) <noscript>x</noscript> END',
  ),
  'content/posts/b.md': md('description: Own'),
  'content/posts/c.md': md('draft: true'),
}
const options = {
  metadata: { url: 'https://example.com' },
  collections: { posts: { pattern: 'posts/*.md', page: 'app', images: ['photo'] } },
}

test("each address has the app, with the entry's head in place of the app's", async () => {
  const site = await buildSite(files, options, { base: '/sub/' })
  expect(site.outputs().filter((path) => path.endsWith('.html'))).toEqual([
    'index.html',
    'posts/a/index.html',
    'posts/b/index.html',
  ])
  const page = site.page('posts/a')
  expect(page.match(/<(?:title>.*?<\/title|meta [np].*?|link rel="can.*?)>/g)).toEqual([
    '<meta property="og:site_name" content="Ours">',
    '<link rel="canonical" href="https://example.com/sub/posts/a/">',
    '<meta property="og:url" content="https://example.com/sub/posts/a/">',
    '<meta property="og:type" content="article">',
    '<title>&quot;$&amp;&quot; &lt;/title&gt;</title>',
    '<meta property="og:title" content="&quot;$&amp;&quot; &lt;/title&gt;">',
    '<meta name="description" content="A lead.">',
    '<meta property="og:description" content="A lead.">',
    expect.stringMatching(
      /"og:image" content="https:\/\/example\.com\/sub\/assets\/cover-.*\.svg"/,
    ),
    '<title>Icon</title>',
  ])
  expect(page).toMatch(
    /src="\/sub\/assets\/index-[^]*<noscript>[^]*<a href="\/sub\/posts\/b\/">b<\/a> x END<\/p>\n<\/article><\/noscript><\/body>/,
  )
  expect(site.page('posts/b')).toMatch(/<title>App<\/title>[^]*content="Own"/)
})

test('a relative base, and an app that leaves out its head and body', async () => {
  const site = await buildSite(
    {
      ...files,
      'index.html': `<!doctype html>\n<meta charset="utf-8"><title>App</title>\n<div id="app"></div>${script}`,
    },
    { collections: options.collections },
    { base: './' },
  )
  const page = site.page('posts/a')
  expect(page).toMatch(
    /^<!doctype html>[^]*<title>&quot;[^]*<div id="app">[^]*href="\.\.\/\.\.\/posts\/b\/"/,
  )
  expect(page).toContain('src="../../assets/index-')
  expect(page).not.toMatch(/canonical|og:image|>App</)
})

test('without an app, or with a public file in the way, it is a fault', async () => {
  expect(await failureOf({ 'content/posts/a.md': '' }, options)).toContain('has no index.html')
  expect(await failureOf({ ...files, 'public/posts/b/index.html': '' }, options)).toContain(
    'are both written to posts/b/index.html',
  )
})
