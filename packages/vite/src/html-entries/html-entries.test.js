import { describe, expect, test } from 'vitest'
import { bundled, SVG } from '../../../../test/samples.js'
import { buildSite, createSite, failureOf, html } from '../../../../test/site.js'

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

  test('a script that is missing is reported where it is written', async () => {
    expect(
      await failureOf({
        'layouts/default.njk': html('\n<script type="module" src="/src/gone.ts"></script>'),
        'content/a.md': '',
      }),
    ).toMatch(/default\.njk:2.*\/src\/gone\.ts.*a\.md/)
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
})

const STRICT = { links: { check: 'error' } }
const module = (name) => `<script type="module" src="/src/${name}.js"></script>`

describe('bundles', () => {
  const scripts = Object.fromEntries(
    ['a', 'b', 'c'].map((name) => [`src/${name}.js`, `console.log("RAN-${name}")`]),
  )
  const order = (site, page) =>
    [...site.page(page).matchAll(/<script[^>]*src="\/([^"]*)"/g)]
      .flatMap(([, path]) => site.page(path).match(/(?<=RAN-)\w/g) ?? [])
      .join('')

  test('tags that always stand together share one', async () => {
    const site = await buildSite({
      ...scripts,
      'layouts/default.njk': html('', module('a') + module('b')),
      'content/a.md': '',
      'content/b.md': '',
    })
    expect(site.outputs().filter((path) => path.endsWith('.js'))).toHaveLength(1)
    expect(order(site, 'a')).toBe('ab')
  })

  test('a tag that another page shares does not jump ahead', async () => {
    const site = await buildSite({
      ...scripts,
      'content/a.html': html('', module('a') + module('b')),
      'content/b.html': html('', module('b') + module('c')),
    })
    expect([order(site, 'a'), order(site, 'b')]).toEqual(['ab', 'bc'])
  })

  test('a whole page keeps the order too', async () => {
    const head = `<link rel="stylesheet" href="/src/a.css"><style>@import "/src/b.css"; i{background:url(/i.svg)}</style>${module('a')}`
    const site = await buildSite(
      {
        ...scripts,
        'src/a.css': 'a{top:0}',
        'src/b.css': 'b{top:0}',
        'public/i.svg': SVG,
        'content/a.html': html(`<hr>${module('b')}`, head),
      },
      { wholePages: true },
    )
    expect(site.page('a')).toMatch(
      /\.css"><style>b\{top:0\}i\{background:url\(\/i\.svg\)\}\s*<\/style><script[^]*<\/head><body><hr><script/,
    )
    expect([order(site, 'a'), site.page('a').includes('pagewright')]).toEqual(['ab', false])
  })

  test('a print stylesheet stays apart with cssCodeSplit off, and its source is not published', async () => {
    const site = await buildSite(
      {
        'content/a.html': html(
          '',
          `<link rel="stylesheet" href="/src/a.css"><link rel="stylesheet" media="print" href="/src/p.scss">${module('a')}<link rel="modulepreload" href="/src/a.js">`,
        ),
        ...scripts,
        'src/a.css': 'a{top:0}',
        'src/p.scss': '$ink: red; p { color: $ink }',
      },
      STRICT,
      { build: { cssCodeSplit: false } },
    )
    const sheets = [...site.page('a').matchAll(/href="\/([^"]*)"/g)].map(
      ([, path]) => site.page(path).split('\n')[0],
    )
    expect(sheets).toEqual(['a{top:0}', 'p{color:red}'])
    expect(site.outputs()).toHaveLength(4)
  })

  test('a fault in inline code is at its line in the layout', async () => {
    const layout = html('\n\n<script type="module">\nlet a = = 1\n</script>')
    expect(await failureOf({ 'layouts/default.njk': layout, 'content/a.md': '' })).toMatch(
      /default\.njk[^\s]*:4:/,
    )
  })
})

test("a layout keeps its stylesheet under SvelteKit's settings", async () => {
  const site = createSite(
    {
      'layouts/default.njk': html('', '<link rel="stylesheet" href="./a.css">'),
      'layouts/a.css': 'a{top:0}',
      'content/a.md': '',
    },
    {},
    {
      server: { fs: { allow: ['src'] } },
      experimental: { renderBuiltUrl: (name) => name.replace('assets/', './') },
    },
  )
  const { text, get } = await site.dev()
  expect(await text('/a/')).toContain('href="/layouts/a.css"')
  expect((await get('/layouts/default.njk')).status).toBe(404)
  expect((await site.build()).page('a')).toContain('href="/assets/pages-')
})
