import fs from 'node:fs'
import pagewright from 'pagewright/vite'
import { build } from 'vite'
import { describe, expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, html, md } from '../../../test/site.js'

const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>'
const bundled = {
  'layouts/default.njk': html(
    '{{ content }}',
    '<link rel="stylesheet" href="/src/a.css"><script type="module" src="/src/a.ts"></script>',
  ),
  'src/a.css': 'body { color: teal }',
  'src/a.ts': 'const word: string = "FROM-TS"; document.title = word',
}

describe('addresses', () => {
  test('follow the source', async () => {
    const site = await buildSite({
      'content/index.md': '',
      'content/posts/index.njk': '',
      'content/posts/hello.markdown': '',
      'content/posts/v1.2.html': '',
      'content/posts/node.js.md': '',
      'content/posts/2024-03-01-hi.ejs': '',
      'content/posts/a.md': md('slug: other'),
      'content/posts/bundle/index.md': md('slug: moved'),
      'content/t.njk.md': '',
      'content/404.md': '',
      'content/feed.xml.njk': '<feed/>',
      'content/listed.md': md('permalink: false'),
      'content/_list.njk': '',
      'content/_parts/a.png': '',
      'content/.hidden': '',
      'content/files/a.pdf': md('not: parsed'),
    })
    const pages = [
      'posts/2024-03-01-hi',
      'posts/hello',
      'posts',
      'posts/moved',
      'posts/node.js',
      'posts/other',
      'posts/v1.2',
      't',
    ]
    expect(site.outputs()).toEqual([
      '404.html',
      'feed.xml',
      'files/a.pdf',
      'index.html',
      ...pages.map((page) => `${page}/index.html`),
    ])
    expect([site.page('feed.xml'), site.page('files/a.pdf')]).toEqual([
      '<feed/>',
      md('not: parsed'),
    ])
  })

  test.each([
    ['/x/:title/', 'x/my-title/index.html'],
    [':year/:month/:day/:slug', '2024/03/01/2024-03-01-Hi/index.html'],
    ['/:name.html', 'p/2024-03-01-Hi.html'],
    ['/by/:author.name/:page/', 'by/ada-l/index.html'],
    ['\\\\a\\\\b', 'a/b/index.html'],
    ['/caf%C3%A9/', 'café/index.html'],
  ])('permalink: %s', async (pattern, output) => {
    const site = await buildSite({
      'content/p/2024-03-01-Hi.md': md(
        `title: My Title!\nname: Not this\nauthor: { name: Ada L }\npermalink: "${pattern}"`,
      ),
    })
    expect(site.outputs()).toEqual([output])
  })

  test.each([
    ['a missing key', { 'content/a.md': md('x: 1\npermalink: /:title/') }, /a\.md:3.*:title/],
    [
      'two sources',
      { 'content/a.md': '', 'content/a/index.njk': '' },
      /a\.md and content\/a\/index\.njk/,
    ],
    [
      'names that differ in case',
      { 'content/a.md': '', 'content/b.md': md('slug: A') },
      /a\.md and content\/b\.md differ only in case/,
    ],
    [
      'a public file',
      { 'content/a.md': '', 'public/a/index.html': '' },
      /public\/a\/index\.html and content\/a\.md/,
    ],
    [
      "the app's page",
      { 'content/index.md': '', 'index.html': '' },
      /index\.html and content\/index\.md/,
    ],
    ['a file and a folder', { 'content/a': '', 'content/a.md': '' }, /a file and a folder/],
  ])('refuse %s', async (_, files, message) => expect(await failureOf(files)).toMatch(message))
})

describe('scripts, styles and assets', () => {
  test('are bundled once for the pages that share them', async () => {
    const site = await buildSite({ ...bundled, 'content/a.md': 'a', 'content/b/c.md': 'c' })
    const [css, js] = ['css', 'js'].map((type) =>
      site.outputs().filter((path) => path.endsWith(`.${type}`)),
    )
    expect([css.length, js.length, site.outputs().length]).toEqual([1, 1, 4])
    expect(site.page(js[0])).toContain('FROM-TS')
    for (const page of ['a', 'b/c']) {
      expect(site.page(page)).toMatch(new RegExp(`href="/${css[0]}"[^]*src="/${js[0]}"[^]*</head>`))
    }
    expect(site.logged()).toMatch(/pagewright: 2 pages in [\d.]+s, 0 warnings/)
  })

  test('are found from the file that names them', async () => {
    const site = await buildSite(
      {
        'layouts/deep/page.njk': html(
          '{{ content }}<img src="./logo.svg"><img src="{{ cover }}"><i style="background: url(/src/bg.svg)"></i>',
          `<link rel="stylesheet" href="../../src/a.css"><script type="module">import './widget'</script>`,
        ),
        'layouts/deep/logo.svg': `${SVG}1`,
        'layouts/deep/widget.ts': 'console.log("WIDGET" as string)',
        'content/p/a.md': md(
          'layout: deep/page\ncover: ./cover.svg',
          '![](../../src/photo.svg) ![](../../public/open.svg)\n\n<script type="module" src="./own.ts"></script>',
        ),
        'content/p/own.ts': 'console.log("OWN" as string)',
        'content/p/cover.svg': SVG,
        'public/open.svg': SVG,
        'src/photo.svg': `${SVG}2`,
        'src/bg.svg': `${SVG}3`,
        'src/a.css': 'a { color: red }',
      },
      { links: { check: 'error' } },
      { base: '/sub/' },
    )
    const urls = [...site.page('p/a').matchAll(/(?:src="|href="|url\()\/sub\/([^")]+)/g)].map(
      (match) => match[1],
    )
    expect(urls.map((url) => url.replace(/-[\w-]{8}\./, '-#.'))).toEqual([
      'assets/pages-#.css',
      'assets/pages-#.js',
      'assets/photo-#.svg',
      'open.svg',
      'assets/pages-#.js',
      'assets/logo-#.svg',
      'p/cover.svg',
      'assets/bg-#.svg',
    ])
    expect(site.outputs()).toEqual(expect.arrayContaining(urls))
    expect(site.page(urls[1]) + site.page(urls[4])).toMatch(/WIDGET[^]*OWN/)
  })

  test('are not looked for in comments, code, scripts or inert elements', async () => {
    const tag = '<script type="module" src="/gone.js"></script>'
    const body = `<!-- ${tag} --><textarea>${tag}</textarea><script>'<a href="/gone/">'</script><img vite-ignore src="/gone.png">`
    const site = await buildSite(
      {
        ...bare,
        'content/a.md': `\`${tag}\`\n\n${body}\n\n<noscript><link rel="stylesheet" href="/src/no.css"></noscript>`,
        'src/no.css': 'a{}',
      },
      { links: { check: 'error' } },
      { base: '/sub/' },
    )
    expect(site.page('a')).toContain(body.replace('vite-ignore', ''))
    expect(site.page('a')).toMatch(
      /<noscript><link rel="stylesheet" href="\/sub\/assets\/no-[\w-]+\.css"><\/noscript>/,
    )
  })

  test('a script that is missing is reported where it is written', async () => {
    expect(
      await failureOf({
        'layouts/default.njk': html('\n<script type="module" src="/src/gone.ts"></script>'),
        'content/a.md': '',
      }),
    ).toMatch(/default\.njk:2.*\/src\/gone\.ts.*a\.md/)
  })

  test('cannot be used to publish what is private', async () => {
    const files = {
      '.env': 'SECRET',
      'data/a.json': '"SECRET"',
      'content/_b.txt': 'SECRET',
      'content/d.html': md('draft: true', 'SECRET'),
      'notes.txt': 'SECRET',
    }
    const site = await buildSite({
      ...files,
      'content/a.md':
        '![](/.env) ![](../data/a.json) ![](/content/_b.txt) ![](/content/d.html) ![](./_b.txt) [](../notes.txt)',
    })
    expect(site.outputs()).toEqual(['a/index.html'])
    expect(site.logged()).toContain('6 warnings')
  })
})

describe('base', () => {
  const files = {
    ...bundled,
    'content/index.md': '[](p/a.njk)',
    'content/p/a.njk': `<a href="/"></a><a href="{{ url('/p/a') }}#x" id="x"></a><a href="{{ relative('') }}"></a><img srcset="/i.svg 1x, ../i.svg 2x"><script>go("{{ url('/') }}")</script>`,
    'content/i.svg': SVG,
  }
  const urls = (page) =>
    [...page.matchAll(/(?:href=|src=|srcset=|go\()"([^"]*)"/g)].map((match) =>
      match[1].replace(/pages-.*/, ''),
    )

  test('is added exactly once', async () => {
    const site = await buildSite(
      { ...files, 'content/b.njk': '<a href="{{ env.BASE_URL }}p/a/"></a>' },
      { links: { check: 'error' } },
      { base: '/sub/' },
    )
    expect(urls(site.page('p/a'))).toEqual([
      '/sub/assets/',
      '/sub/assets/',
      '/sub/',
      '/sub/p/a/#x',
      '../../',
      '/sub/i.svg 1x, /sub/i.svg 2x',
      '/sub/',
    ])
    expect(urls(site.page('b')).at(-1)).toBe('/sub/p/a/')
  })

  test('may be relative', async () => {
    const site = await buildSite(files, { links: { check: 'error' } }, { base: './' })
    expect(urls(site.page('p/a'))).toEqual([
      '../../assets/',
      '../../assets/',
      '../../',
      '../../p/a/#x',
      '../../',
      '../../i.svg 1x, ../../i.svg 2x',
      '../../',
    ])
    expect(urls(site.page('index.html'))).toEqual(['./assets/', './assets/', './p/a/'])
  })
})

describe('the rest of Vite', () => {
  const stamp = {
    name: 'stamp',
    transformIndexHtml: () =>
      ['head-prepend', 'head', 'body-prepend', 'body'].map((injectTo) => ({
        tag: 'meta',
        attrs: { name: injectTo },
        injectTo,
      })),
  }

  test("the app's inputs and public folder build as before", async () => {
    const app = {
      'index.html': html('APP %MODE%<script type="module" src="/src/a.ts"></script>'),
      'admin/index.html': html('ADMIN'),
      'public/x.txt': 'X',
    }
    const site = createSite(
      { ...app, ...bundled, 'content/a.md': '[](/) [](/admin/#anything) [](/x.txt)' },
      { links: { check: 'error' } },
    )
    await site.build({
      build: {
        rolldownOptions: { input: [site.path('index.html'), site.path('admin/index.html')] },
      },
    })
    expect([site.page('index.html'), site.page('admin'), site.page('x.txt')]).toEqual([
      expect.stringMatching(/assets[^]*APP \w+\s*</),
      app['admin/index.html'],
      'X',
    ])
  })

  test('a project with nothing in it builds', async () => {
    expect((await buildSite({ 'public/a.txt': '' })).outputs()).toEqual(['a.txt'])
  })

  test("other plugins' tags land where they asked", async () => {
    const site = await buildSite(
      { 'layouts/default.njk': html('{{ content }}'), 'content/a.md': 'x' },
      {},
      { plugins: [stamp] },
    )
    expect(site.page('a')).toBe(
      html('<meta name="body-prepend"><p>x</p>\n<meta name="body">', '<meta name="head">').replace(
        '<head>',
        '<head><meta name="head-prepend">',
      ),
    )
  })

  test('`wholePages` shows a plugin the text, and still keeps %ENV% out of it', async () => {
    const shout = { name: 'shout', transformIndexHtml: (text) => text.replace('quiet', 'LOUD') }
    const files = {
      ...bundled,
      'content/a.md': 'quiet %MODE% ![](i.svg)',
      'content/b.md': 'quiet',
      'content/i.svg': SVG,
    }
    const site = await buildSite(files, { wholePages: 'a/**' }, { plugins: [shout], base: '/sub/' })
    expect(site.page('a')).toMatch(/src="\/sub\/assets\/[^]*LOUD %MODE% <img +src="\/sub\/i\.svg"/)
    expect(site.page('b')).toContain('quiet')
  })

  test('a build into memory has the pages, and writes none', async () => {
    const site = createSite({ 'content/a.md': 'TEXT' })
    const { output } = await build(site.config({ build: { write: false } }))
    expect(output.map(({ fileName, source }) => [fileName, source.includes('TEXT')])).toEqual([
      ['a/index.html', true],
    ])
    expect(site.exists('dist')).toBe(false)
  })

  test('--watch follows edits, additions and deletions, and outlives a fault', async () => {
    const site = createSite({ ...bare, 'content/a.md': 'one', 'content/b.md': 'b' })
    const watcher = await build(site.config({ build: { watch: {} } }))
    const events = []
    watcher.on('event', ({ code }) => events.push(code))
    try {
      await expect.poll(() => events).toContain('END')
      site.write('content/a.md', md('a: b: c'))
      await expect.poll(() => events).toContain('ERROR')
      expect(site.page('a')).toContain('one')
      site.write('content/a.md', 'two')
      await expect.poll(() => site.page('a')).toContain('two')
      site.write('content/new/c.md', 'c')
      site.remove('content/b.md')
      await expect.poll(() => site.outputs()).toEqual(['a/index.html', 'new/c/index.html'])
    } finally {
      await watcher.close()
    }
  })
})

describe('a large site, whose files a second thread helps to write', () => {
  const many = Object.fromEntries(
    Array.from({ length: 600 }, (_, index) => [`content/p/${index}.md`, `é ${index}`]),
  )

  test('is whole, beside a public folder of the same name', async () => {
    const site = await buildSite(
      { ...bare, ...many, 'public/p/own.txt': '' },
      {},
      { cacheDir: 'cache' },
    )
    expect(site.outputs()).toHaveLength(601)
    for (let index = 0; index < 600; index++) {
      expect(site.page(`p/${index}`)).toBe(`<p>é ${index}</p>\n`)
    }
    expect(fs.readdirSync(site.path('cache/pagewright'))).toEqual([])
  })
})

test.each([
  [{ colections: {} }, /"colections"[^]*Did you mean "collections"/],
  [{ links: { check: 'eror' } }, /links\.check[^]*Did you mean "error"/],
  [{ collections: { posts: { sortby: 'date' } } }, /collections\.posts\.sortby[^]*"sortBy"/],
  [{ plugins: [() => {}] }, /"plugins" must be an object, not a list/],
  [{ feeds: [{ path: 'a.xml' }] }, /feeds\[0\]\.collection/],
  [{ metadata: { url: 'example.com' } }, /metadata\.url.*https:/],
])('options are checked: %j', (options, message) =>
  expect(() => pagewright(options)).toThrow(message),
)
