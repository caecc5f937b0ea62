import { describe, expect, test, vi } from 'vitest'
import { createComponentSite } from '../../../../../test/components.js'
import { bare, buildSite, createSite, failureOf, html, md } from '../../../../../test/site.js'

const i18n = { languages: ['en', 'de', 'fa'], fallback: true }
const META = { metadata: { url: 'https://example.com' } }
const STRICT = { links: { check: 'error' } }
const layout = (text) => ({ 'layouts/default.njk': text })
const hrefs = (page) => [...page.matchAll(/ href="([^"]*)"/g)].map(([, href]) => href)
const LIST =
  '{% for post in items or collections.posts %}[{{ post.title }} {{ post.url }}]{% endfor %}'
const POSTS = {
  'content/posts/a.md': md('title: A\ndate: 2024-01-01\ntags: [sea]', '[b](./b.md)'),
  'content/posts/b.md': md('title: B\ndate: 2024-02-01\ntags: [sea]', '[a](./a.md)'),
  'content/de/posts/a.md': md('title: Ä\ndate: 2024-01-01\nslug: ae\ntags: [Meer]', '[b](./b.md)'),
}

describe('addresses', () => {
  test.each([
    ['directory', '/de/about/'],
    ['file', '/de/about.html'],
    ['clean', '/de/about'],
  ])('have the prefix in the style %s', async (urlStyle, url) => {
    const site = await buildSite(
      { ...bare, 'content/about.md': '', 'content/de/index.md': '[a](/about/) [b](about.md)' },
      { i18n, urlStyle, ...STRICT },
    )
    expect(hrefs(site.page('de'))).toEqual([url, url])
  })

  test('have it once, whatever gives the permalink', async () => {
    const site = await buildSite(
      {
        'content/de/posts/a.md': '',
        'content/de/b.md': md('permalink: /über/'),
        'content/de/c.md': md('permalink: /de/drei/'),
        'content/de/d.md': md('permalink: /n/:name/'),
        'content/de/index.md': '',
        'content/de/404.md': '',
      },
      { i18n, collections: { posts: { pattern: 'posts/*.md', permalink: '/blog/:slug/' } } },
    )
    expect(site.outputs().map((path) => path.replace('/index.html', ''))).toEqual([
      'de/404.html',
      'de/blog/a',
      'de/drei',
      'de',
      'de/n/d',
      'de/über',
    ])
  })

  test('of a first language with a folder have one too, and the root leads there', async () => {
    const site = await buildSite(
      {
        ...bare,
        'content/en/index.md': '[a](/about/) [b](/about.md) [c](/) [d](/terms/)',
        'content/en/about.md': '',
        'content/en/404.md': 'Gone',
        'content/terms.md': '[a](/about/)',
      },
      { i18n, ...STRICT },
    )
    expect(site.page('index.html')).toContain('url=/en/')
    expect(hrefs(site.page('en'))).toEqual(['/en/about/', '/en/about/', '/en/', '/terms/'])
    expect(hrefs(site.page('de'))).toEqual(['/de/about/', '/de/about/', '/de/', '/terms/'])
    expect(hrefs(site.page('terms'))).toEqual(['/en/about/'])
    for (const path of ['404.html', 'en/404.html', 'de/404.html']) {
      expect(site.page(path)).toContain('Gone')
    }
  })

  test('follow the case of the folder, and `lang` that of the standard', async () => {
    const site = await buildSite(
      {
        ...layout("{{ lang }} {{ 'hi' | t }} {{ languages | join(' ', 'url') }}"),
        'data/i18n/PT-br.json': '{ "hi": "Olá" }',
        'data/i18n/en.toml': 'hi = "Hi"',
        'content/a.md': '',
        'content/pt-br/a.md': '',
      },
      { i18n: { languages: ['en', 'pt-BR', 'zh-hans'], fallback: true } },
    )
    expect(site.page('pt-br/a')).toBe('pt-BR Olá /a/ /pt-br/a/ /zh-Hans/a/')
  })

  test('that are missing get the 404 page of their language, in dev and in preview', async () => {
    const site = createSite(
      {
        ...layout('{{ lang }} {{ content }}'),
        'content/404.md': 'Gone',
        'content/de/404.md': 'Weg',
      },
      { i18n: { languages: i18n.languages } },
    )
    for (const { text } of [await site.dev(), await (await site.build()).preview()]) {
      expect(await text('/x/y/')).toContain('en <p>Gone')
      expect(await text('/de/x/')).toContain('de <p>Weg')
      expect(await text('/fa/x/')).toContain('fa <p>Gone')
    }
  })
})

describe('collections', () => {
  test('have their own limits, neighbours, pages and tags in each language', async () => {
    const site = await buildSite(
      {
        ...POSTS,
        ...layout('{{ next.url }}{{ content if page.number or slug == "index" }}'),
        'content/index.njk': '{{ collections.first | join(" ", "title") }}',
        'content/blog.njk': md('paginate: { collection: posts, size: 1 }', LIST),
        'content/tags.njk': md('paginate: { collection: posts, groupBy: tags }', LIST),
      },
      { i18n, collections: { posts: 'posts/*.md', first: { pattern: 'posts/*.md', limit: 1 } } },
    )
    expect([site.page('index.html'), site.page('de')]).toEqual(['A', 'Ä'])
    expect(site.page('de/posts/ae')).toBe('/de/posts/b/')
    expect(site.page('de/blog/2')).toBe('[B /de/posts/b/]\n')
    expect(site.page('de/tags/meer')).toBe('[Ä /de/posts/ae/]\n')
    expect(site.outputs()).not.toContain('tags/meer/index.html')
  })

  test('and defaults take patterns below the language, or for one language', async () => {
    const site = await buildSite(
      {
        ...layout('{{ kind }} {{ team }} {{ collections.all | join("", "title") }}'),
        ...POSTS,
        'content/de/posts/c.md': md('title: C'),
      },
      {
        i18n,
        collections: { all: ['**/*.md', '!posts/b.md', '!de/posts/c.md'] },
        defaults: [
          { pattern: 'posts/*', defaults: { kind: 'post' } },
          { pattern: 'de/**', defaults: { team: 'Bonn' } },
        ],
      },
    )
    expect([site.page('posts/a'), site.page('de/posts/ae')]).toEqual(['post  A', 'post Bonn Ä'])
  })

  test("of the user's code hold every language, and pages made by it speak that of their address", async () => {
    const site = await buildSite(
      {
        ...POSTS,
        ...bare,
        'content/_all.njk': `{{ lang }} {{ dir }} {{ titles }} {{ translations[0].url }} {{ collections.mine[0] }} ${LIST}`,
      },
      {
        i18n,
        collections: { posts: 'posts/*.md' },
        pages(api) {
          const titles = api.collections.posts.map(({ title }) => title).join('')
          api.collections.mine = ['mine']
          for (const dest of ['all/', 'fa/all/']) {
            api.generate({ source: '_all.njk', dest, locals: { titles } })
          }
        },
      },
    )
    expect(site.page('fa/all')).toBe('fa rtl AÄB /all/ mine [A /fa/posts/a/][B /fa/posts/b/]')
  })
})

describe('links', () => {
  test('lead to the first language where there is no translation, as images do', async () => {
    const site = await buildSite(
      {
        ...POSTS,
        ...bare,
        'content/posts/map.txt': 'x',
        'content/de/posts/c.md':
          '[b](b.md) [a](/posts/a/?x) [m](map.txt) <a href="/posts/a/" hreflang="en">a</a>',
        'content/c.md': '[ä](/de/posts/ae/)',
      },
      { i18n: { languages: ['en', 'de'] }, ...STRICT },
      { base: '/x/' },
    )
    expect(hrefs(site.page('de/posts/c'))).toEqual([
      '/x/posts/b/',
      '/x/de/posts/ae/?x',
      '/x/posts/map.txt',
      '/x/posts/a/',
    ])
    expect(hrefs(site.page('c'))).toEqual(['/x/de/posts/ae/'])
  })

  test("do not lead to another page's translation that has the same address", async () => {
    const site = await buildSite(
      {
        ...bare,
        'content/gift.md': '',
        'content/poison.md': '',
        'content/de/poison.md': md('slug: gift', '[present](/gift/)'),
      },
      { i18n },
    )
    expect(hrefs(site.page('de/gift'))).toEqual(['/gift/'])
  })

  test('to an anchor that a translation lacks, or to nothing, are reported once', async () => {
    const site = await buildSite(
      {
        ...bare,
        'content/a.md': '[b](b.md#tides)\n\n[c](c.md)\n\n[d](#none)',
        'content/b.md': '## Tides',
        'content/de/b.md': '## Gezeiten',
        'content/fa/b.md': '## کشند',
      },
      { i18n },
    )
    expect(
      site
        .logged()
        .match(/Broken link "[^"]*"/g)
        .sort(),
    ).toEqual(['Broken link "#none"', 'Broken link "b.md#tides"', 'Broken link "c.md"'])
    expect(site.logged()).toMatch(/a\.md:1:5[^]*\/de\/b\/ has no id "tides"/)
  })

  test('from MDX stay in the language, and its fallback runs its code', async () => {
    const site = await buildSite(
      {
        ...POSTS,
        ...bare,
        'content/parts/sum.js': 'export const sum = 2 + 2',
        'content/m.mdx': `import { sum } from './parts/sum.js'\n\n{sum} [a](./posts/a.md) <a href={'/posts/' + 'b/'}>b</a> <a href="/posts/a/" hrefLang="en">a</a>`,
        'content/de/n.mdx': '"Ja" [m](./m.mdx)',
      },
      { i18n, markdown: { mdx: true, typography: true }, ...STRICT },
    )
    expect(site.page('de/m')).toContain('<p>4 ')
    expect(hrefs(site.page('de/m'))).toEqual(['/de/posts/ae/', '/de/posts/b/', '/posts/a/'])
    expect(site.page('de/n')).toContain('„Ja“ <a href="/de/m/">')
  })
})

test('components are told the language, and the links that they render stay in it', async () => {
  const site = await createComponentSite(
    {
      ...POSTS,
      'src/components/Link.jsx': 'export default () => <a href="/posts/a/">a</a>',
      'src/Provider.jsx':
        'export default ({ page, children }) => <p lang={page.lang}>{children}</p>',
      'data/i18n/fa.yaml': 'hi: سلام',
      'layouts/frame.jsx': `export default ({ lang, dir, page, children }) => <main>{[lang, dir, page.t({ hi: 'Hi' }).hi].join()}{children}</main>`,
      'content/c.md': md('layout: frame', '<Link />\n\n<Link client:load />'),
    },
    { i18n, providers: 'src/Provider.jsx' },
  ).build()
  expect(site.page('de/c').match(/<p lang="de"><a href="\/de\/posts\/ae\/">/g)).toHaveLength(2)
  expect(site.page('fa/c')).toContain('fa,rtl,سلام')
})

describe('a fallback', () => {
  test('has its original as canonical, once, and leaves its aliases to it', async () => {
    const site = await buildSite(
      {
        ...layout(
          html(
            '{{ title }}',
            '{% if own %}<link rel="canonical" href="{{ page.url | absolute }}">{% endif %}',
          ),
        ),
        'content/a.md': md(
          'aliases: [/old/]\ntitle: A\ncomputed: { title: "{{ title }} {{ lang }}" }',
        ),
        'content/b.md': md('own: true'),
        'content/robots.txt.njk': '',
      },
      { i18n, ...META },
    )
    expect(hrefs(site.page('de/a'))).toEqual(['https://example.com/a/'])
    expect(hrefs(site.page('de/b'))).toEqual(['https://example.com/b/'])
    expect(hrefs(site.page('a'))).toEqual([])
    expect(site.page('de/a')).toContain('<body>A de<')
    expect(site.outputs()).not.toContain('de/robots.txt')
  })

  test('gives way to an alias, and to a translation with another extension', async () => {
    const site = await buildSite(
      {
        ...bare,
        'content/a.md': '',
        'content/b.md': '',
        'content/de/b/index.njk': md('aliases: [/de/a]\nslug: c'),
      },
      { i18n },
    )
    expect(site.page('de/a')).toContain('url=/de/c/')
    expect(site.outputs()).not.toContain('de/b/index.html')
  })

  test('is in no feed, sitemap, search index, text for models or import', async () => {
    const site = await buildSite(
      {
        ...POSTS,
        'index.html': html(`<script type="module">
          import posts from 'virtual:pagewright/collections/posts'
          import pages from 'virtual:pagewright/pages'
          console.log(posts, pages)</script>`),
        'content/de/posts/a.md': md('title: Ä\nslug: ae', '[self](/posts/a/)'),
      },
      {
        i18n,
        ...META,
        collections: { posts: 'posts/*.md' },
        feeds: [{ collection: 'posts' }],
        sitemap: true,
        search: true,
        llms: true,
      },
    )
    const others = site.outputs().filter((path) => !path.endsWith('.html'))
    expect(
      others.filter((path) => /de\/posts\/b|fa\/posts/.test(path + site.read(`dist/${path}`))),
    ).toEqual([])
    expect(site.page('de/feed.xml')).toMatch(
      /xml:lang="de"[^]*href=&quot;https:\/\/example.com\/de\/posts\/ae\//,
    )
    expect(site.page('de/posts/ae.md')).toContain('(https://example.com/de/posts/ae/)')
    expect(site.page('sitemap.xml').match(/hreflang="\w+"/g)).toHaveLength(4)
    const { languages } = JSON.parse(site.page('pagefind/pagefind-entry.json'))
    expect(Object.keys(languages).sort()).toEqual(['de', 'en'])
    expect([languages.en.page_count, languages.de.page_count]).toEqual([2, 1])
  })

  test('follows an edit to its original in dev, and gives way to a new translation', async () => {
    const site = createSite({ ...bare, 'content/a.md': 'One' }, { i18n })
    const { text } = await site.dev()
    expect(await text('/de/a/')).toContain('One')
    site.write('content/a.md', 'Two')
    await vi.waitFor(async () => expect(await text('/de/a/')).toContain('Two'), 5000)
    site.write('content/de/a.md', 'Zwei')
    await vi.waitFor(async () => expect(await text('/de/a/')).toContain('Zwei'), 5000)
  })

  test('repeats no fault or warning of its original', async () => {
    const files = { 'content/a.md': md('publishDate: 2999-01-01', '{% include x.html %}') }
    const [one, three] = [await buildSite(files), await buildSite(files, { i18n })]
    const mentions = (site) => site.logged().match(/a\.md|\d+ (?:files?|warnings?)/g)
    expect(mentions(three)).toEqual(mentions(one))
    expect(await failureOf({ 'content/a.md': md('layout: none') }, { i18n })).not.toContain(
      'faults',
    )
  })
})

describe('templates', () => {
  test('are told of real translations, and of where a switcher leads', async () => {
    const site = await buildSite(
      {
        ...layout(
          '{{ translations | join(" ", "url") }}|{{ languages | join(" ", "url") }}|{{ content }}',
        ),
        'content/docs/a.md': '',
        'content/de/docs/index.njk': '{{ collections.docs[0].translations[0].name }}',
        'content/de/docs/b.md': '',
        'content/docs/b.md': '',
        'content/fa/x/y.md': '',
      },
      { i18n: { languages: i18n.languages }, collections: { docs: 'docs/*.md' } },
    )
    expect(site.page('docs/a')).toBe('|/docs/a/ /de/docs/ /fa/x/y/|')
    expect(site.page('docs/b')).toBe('/de/docs/b/|/docs/b/ /de/docs/b/ /fa/x/y/|')
    expect(site.page('de/docs')).toMatch(/\|English$/)
  })

  test('have the words and dates of the page in macros, includes and EJS', async () => {
    const use = "{{ 'hi' | t }} {{ '2024-03-01' | date('MMMM') }}"
    const site = await buildSite(
      {
        ...bare,
        'data/i18n/de.yaml': 'hi: <Hallo>',
        'layouts/macro.njk': `{% macro hi() %}${use}{% endmacro %}`,
        'layouts/part.njk': use,
        'content/de/a.njk': `{% from 'macro.njk' import hi %}{{ hi() }} {% include 'part.njk' %} {{ '2024-03-01' | date('MMMM', 'fr') }}`,
        'content/de/b.ejs': "<%= filters.t('hi') %> <%= filters.date('2024-03-01', 'MMMM') %>",
      },
      { i18n },
    )
    expect(site.page('de/a')).toBe('&lt;Hallo&gt; März &lt;Hallo&gt; März mars')
    expect(site.page('de/b')).toBe('&lt;Hallo&gt; März')
  })

  test("keep the user's own `t`, `lang`, `dir`, `translations` and `languages`", async () => {
    const site = await buildSite(
      {
        ...layout("{{ 'a' | t }} {{ lang }} {{ dir }} {{ translations }} {{ languages }}"),
        'content/de/a.md': md('lang: ar\ntranslations: mine'),
        'content/de/b.md': md('dir: auto'),
      },
      {
        i18n,
        metadata: { languages: 'Rust' },
        nunjucks: { filters: { t: (text) => `${text}!` } },
        pages: (api) => void (api.files('de/b.md')[0].translations = 'set'),
      },
    )
    expect(site.page('de/a')).toBe('a! ar rtl mine Rust')
    expect(site.page('de/b')).toBe('a! de auto set Rust')
  })
})

test.each([
  [true, '/de/planets/mars/'],
  [false, '/planets/mars/'],
])(
  'with fallback %s, every language has the records, and references keep to it',
  async (fallback, url) => {
    const site = await buildSite(
      {
        ...layout(
          '{{ author.title }} {{ planet.url }} {{ collections.planets | join(" ", "url") }}',
        ),
        'data/planets.yaml': '- { slug: mars }',
        'content/people/ada.md': md('title: Ada'),
        'content/de/people/ada.md': md('title: Adele'),
        'content/posts/a.md': md('author: ada\nplanet: mars'),
        'content/de/posts/a.md': md('author: ada\nplanet: mars'),
      },
      {
        i18n: { ...i18n, fallback },
        collections: {
          planets: { entries: 'data/planets.yaml', permalink: '/planets/:slug/' },
          people: 'people/*.md',
          posts: { pattern: 'posts/*.md', references: { author: 'people', planet: 'planets' } },
        },
      },
    )
    expect(site.page('posts/a')).toBe('Ada /planets/mars/ /planets/mars/')
    expect(site.page('de/posts/a')).toBe(`Adele ${url} ${url}`)
  },
)
