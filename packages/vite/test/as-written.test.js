import sharp from 'sharp'
import { describe, expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, md } from '../../../test/site.js'

const layout = (code) => ({ 'layouts/default.njk': code })
const posts = { collections: { posts: 'p/**/*.md' } }

describe('names', () => {
  test.each([
    md('title: 3.10\nslug: 007\ntags: [1.10, 2]\nprice: 1.50'),
    '+++\ntitle = 3.10\nslug = "007"\ntags = [1.10, 2]\nprice = 1.50\n+++\n',
    '---json\n{ "title": 3.10, "slug": "007", "tags": [1.10, 2], "price": 1.50 }\n---\n',
  ])('keep their text, and numbers stay numbers: %j', async (text) => {
    const site = await buildSite({
      ...layout('{{ title }} {{ tags | json }} {{ price + 1 }}'),
      'content/a.md': text,
    })
    expect(site.page('007')).toBe('3.10 ["1.10",2] 2.5')
  })

  test('that look like dates are text, and an empty slug is none', async () => {
    const site = await buildSite({
      ...layout('{{ title }}'),
      'content/a.md': md('slug: 2024-03-01\ntitle: 2024-3-1'),
      'content/b.md': md('slug: ""'),
      'content/c.md': md('slug:'),
    })
    expect(site.outputs()).toEqual(['2024-03-01/index.html', 'b/index.html', 'c/index.html'])
    expect(site.page('2024-03-01')).toBe('2024-3-1')
  })

  test('a lone tag is a list that still prints and splits', async () => {
    const site = await buildSite({
      ...layout('{% for tag in tags %}[{{ tag }}]{% endfor %} {{ tags }} {{ tags.split("e") }}'),
      'content/a.md': md('tags: news'),
    })
    expect(site.page('a')).toBe('[news] news n,ws')
  })
})

describe('text from HTML', () => {
  const body = '![](/x.png)\n\nA "b" & `<c>`[^1] d.\n\n[^1]: Note.'
  const whole = 'A &quot;b&quot; &amp; &lt;c&gt; d.'

  test.each([
    ['striptags', whole],
    ['striptags | escape', whole],
    ['striptags | safe', whole],
    ['striptags | trim | upper', whole.replace(/\b[bcd]\b/g, (letter) => letter.toUpperCase())],
    ['striptags | truncate(7, true)', 'A &quot;b&quot; &amp;...'],
    ['striptags | length', '14'],
    ['striptags | json', String.raw`"A \"b\" \u0026 \u003cc\u003e d."`],
  ])('excerpt | %s', async (filters, expected) => {
    const site = await buildSite({
      ...layout(`{{ excerpt | ${filters} }}`),
      'content/a.md': body,
      'public/x.png': '',
    })
    expect(site.page('a')).toBe(expected)
  })
})

describe('ids', () => {
  test('of two bodies on one page are told apart, and their links follow', async () => {
    const body = '## Top\n\n[up](#top)[^1]\n\n[^1]: Note.'
    const site = await buildSite(
      {
        ...bare,
        'content/p/a.md': body,
        'content/p/b.md': body,
        'content/index.njk': '{% for p in collections.posts %}{{ p.content }}<hr>{% endfor %}',
      },
      posts,
    )
    const page = site.page('index.html')
    const idsOf = (html) => html.match(/(?<= id=")[^"]+/g)
    expect(new Set(idsOf(page)).size).toBe(8)
    for (const part of page.split('<hr>').slice(0, 2)) {
      expect(idsOf(part)).toEqual(expect.arrayContaining(part.match(/(?<=href="#)[^"]+/g)))
    }
    expect(site.page('p/b')).toContain('id="top"')
  })

  test.each([{}, { parser: 'remark' }])(
    'of raw HTML are not taken by headings: %j',
    async (markdown) => {
      const site = await buildSite(
        { ...bare, 'content/a.md': '# A\n\n<a id="a"></a>' },
        { markdown },
      )
      expect(site.page('a')).toContain('<h1 id="a-1">')
    },
  )
})

test('a field that names a file leads to it from every page, and from code', async () => {
  const site = createSite(
    {
      ...layout('<img src="{{ cover }}">'),
      'content/p/a/index.md': md('cover: ./my cover.png\nnote: readme.txt'),
      'content/p/a/my cover.png': '',
      'content/p/a/readme.txt': '',
      'content/index.njk': md(
        'layout: false',
        '{% for p in collections.posts %}<img src="{{ p.cover }}"><img src="{{ p.url }}{{ p.cover }}">{{ p.note }}{% endfor %}',
      ),
    },
    posts,
    { base: '/sub/' },
  )
  const image = '<img src="/sub/p/a/my%20cover.png">'
  await site.build()
  expect([site.page('p/a'), site.page('index.html')]).toEqual([
    image,
    `${image}${image}readme.txt\n`,
  ])
  const { server } = await site.dev()
  const module = await server.ssrLoadModule('virtual:pagewright/collections/posts')
  expect(module.default[0].cover).toBe('/sub/p/a/my%20cover.png')
})

test("an alias keeps the fragment, and one at the page's own address is dropped", async () => {
  const site = await buildSite({
    'content/a.md': md('aliases: [/a/, /a, /b/]\nredirect_from: /c/'),
  })
  expect(site.outputs()).toEqual(['a/index.html', 'b/index.html', 'c/index.html'])
  expect(site.page('b')).toContain('location.hash')
})

test('highlighting does not depend on what came before, and knows ansi', async () => {
  const nested = {
    'content/b.md': '````md\n```js\nlet a\n```\n````\n\n```js\ncss`a { top: 0 }`\n```',
  }
  const others = { 'content/a.md': '```css\na {}\n```\n\n```ansi\n\x1B[31mred\x1B[0m\n```' }
  const options = { markdown: { highlight: true } }
  const [alone, after] = [
    await buildSite(nested, options),
    await buildSite({ ...others, ...nested }, options),
  ]
  expect(after.page('b')).toBe(alone.page('b'))
  expect(after.page('a')).toMatch(/<span style="color:[^>]*>red</)
})

test('a flawed JPEG is taken, and a very tall image goes without WebP', async () => {
  const blank = (width, height) =>
    sharp({ create: { width, height, channels: 3, background: 'red' } })
  const jpeg = await blank(400, 400).jpeg().toBuffer()
  const site = await buildSite(
    {
      ...bare,
      'content/a.md': '![](cut.jpg)',
      'content/cut.jpg': jpeg.subarray(0, -200),
      'content/b.md': '![](tall.png)',
      'content/tall.png': await blank(4, 17_000).png().toBuffer(),
    },
    { images: { formats: ['webp'] } },
  )
  expect(['a', 'b'].map((name) => site.page(name).includes('image/webp'))).toEqual([true, false])
})

describe("the user's own", () => {
  test('locals `url` and `data` win, and others that are hidden warn', async () => {
    const site = await buildSite(
      {
        'layouts/view.njk': '{{ url }} {{ data.own }} {{ data.file }} {{ url("/v/") }}',
        'data/file.json': '7',
      },
      {
        pages: (site) =>
          site.get('/v', (_, response) =>
            response.view('view', { url: 'U', data: { own: 1 }, env: 2 }),
          ),
      },
    )
    expect(site.page('v')).toBe('U 1 7 /v/')
    expect(site.logged()).toMatch(/local "env" is hidden[^]*1 warning/)
  })

  test('scripts may be CommonJS, and import it', async () => {
    const page = (src) =>
      md('generate: "*"\nlayout: false', `<%= n %><script generate src="${src}"></script>`)
    const site = await buildSite({
      'content/a.ejs': page('../a.cjs'),
      'content/b.ejs': page('../b.js'),
      'n.cjs': 'exports.n = 4',
      'a.cjs': "module.exports = (it) => it.generatePages({ path: 'x', data: require('./n.cjs') })",
      'b.js':
        "import { n } from './n.cjs'\nexport default (it) => it.generatePages({ path: 'y', data: { n } })",
    })
    expect([site.page('x'), site.page('y')]).toEqual(['4\n', '4\n'])
  })
})

describe('timeZone', () => {
  test.each([
    ['2024-03-01 23:30', '03/01', '23:30', '2024-03-02T07:30:00.000Z'],
    ['2024-03-02T03:00:00Z', '03/01', '19:00', '2024-03-02T03:00:00.000Z'],
    ['July 4, 2024', '07/04', '00:00', '2024-07-04T07:00:00.000Z'],
    ['2024-03-10 02:30', '03/10', '03:30', '2024-03-10T10:30:00.000Z'],
  ])('reads and shows %s', async (date, day, time, moment) => {
    const site = await buildSite(
      {
        ...layout('{{ date | date("HH:mm") }} {{ date.toISOString() }}'),
        'content/a.md': md(`date: ${date}\npermalink: /:month/:day/`),
      },
      { timeZone: 'America/Los_Angeles' },
    )
    expect(site.page(day)).toBe(`${time} ${moment}`)
  })

  test('must exist', async () => {
    expect(await failureOf({}, { timeZone: 'Mars/Olympus' })).toContain('Europe/Paris')
  })
})

test('`lastmod` is `updated`', async () => {
  const site = await buildSite(
    { 'content/a.md': md('date: 2020-01-01\nlastmod: 2021-02-03') },
    { sitemap: true, metadata: { url: 'https://example.com' } },
  )
  expect(site.page('sitemap.xml')).toContain('<lastmod>2021-02-03')
})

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

describe('tables', () => {
  const rows = [
    { name: 'Zoë, "Z"', price: '1,50' },
    { name: 'Al', price: '007' },
  ]
  const read = async (files) =>
    JSON.parse(
      (await buildSite({ ...layout('{{ data.t | json }}'), 'content/a.md': '', ...files })).page(
        'a',
      ),
    )

  test.each([
    ['t.csv', 'name,price\n"Zoë, ""Z""","1,50"\nAl,007\n'],
    ['t.csv', '\uFEFFname;price\r\n"Zoë, ""Z""";1,50\r\n;\r\n\r\nAl;007'],
    ['t.csv', 'Prices in May,,\n,,\nname,price,\n"Zoë, ""Z""","1,50",\nAl,007,\n'],
    ['t.tsv', 'name;price\n"Zoë, ""Z""";1,50\nAl;007'],
    ['t.csv', 'sep=;\nname;price\n"Zoë, ""Z""";1,50\nAl;007'],
    ['t.tsv', Buffer.from('\uFEFFname\tprice\n"Zoë, ""Z"""\t1,50\nAl\t007', 'utf16le')],
  ])('are read as spreadsheets save them: %#', async (name, text) => {
    expect(await read({ [`data/${name}`]: text })).toEqual(rows)
  })

  test('yield to other data of the same name', async () => {
    expect(await read({ 'data/t.csv': 'a\n1', 'data/t.yaml': 'own' })).toBe('own')
  })

  test.each([
    ['a,b\n1,2\n1,2,3', /t\.csv:3[^]*3 values[^]*title above the header/],
    ['a,b\n"1,2\n', /t\.csv:2[^]*not closed/],
    ['a,a\n1,2', /t\.csv:1[^]*two columns/],
  ])('are at fault when read: %j', async (text, message) => {
    await expect(read({ 'data/t.csv': text })).rejects.toThrow(message)
  })
})
