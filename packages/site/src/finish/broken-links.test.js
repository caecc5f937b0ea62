import { expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, html, md } from '../../../../test/site.js'

const strict = { links: { check: 'error' } }
const headlines = (text) =>
  text
    .split('\n')
    .filter((line) => line.endsWith('[broken_link]'))
    .map((line) => /^\S+ .*?"[^"]*"/.exec(line)[0])
    .sort()

test('sound links of every kind pass', async () => {
  const links =
    '/b/ /b b b.md ./b.md#x /b.md ../b/ /b/index.html?q=1#x /b/#named #top # /b/#/route /open.txt /docs/#there / /#app mailto:a@b.c //example.com/x https://example.com/gone /app/settings'
  const site = await buildSite(
    {
      'content/a.md': `${links
        .split(' ')
        .map((link) => `[](${link})`)
        .join(' ')} <form action="/api"></form>`,
      'content/b.md': '# X\n\n<a name="named"></a>',
      'public/open.txt': '',
      'public/docs/index.html': '<p id="there">',
      'index.html': html(''),
    },
    { links: { check: 'error', ignore: '/app/**' } },
  )
  expect(site.logged()).toContain('0 warnings')
})

test('all broken ones are reported, each where it is written and only there', async () => {
  const message = await failureOf(
    {
      'content/p/a.md': md(
        'title: A',
        '`[x](/gone/)`\n\n[x](/gone/) ![](./lost.png)\n\n[y][ref] [d](d.md) [s](#nope)\n\n[ref]: ../b.md#nope\n\n<img srcset="/b/ 1x, /two.png 2x">',
      ),
      'content/p/d.md': md('draft: true'),
      'content/b.md': '# Yes\n\n[](/docs/#missing) [](<no such.md>)',
      'content/index.njk': '{{ collections.p[0].content }}<div id="nope"></div>',
      'layouts/default.njk': html('{{ content }}\n<a href="/nav/"></a>'),
      'public/docs/index.html': '',
    },
    { ...strict, collections: { p: 'p/*' } },
  )
  expect(headlines(message)).toEqual([
    'content/b.md:3:24: Broken link "no such.md"',
    'content/b.md:3:4: Broken link "/docs/#missing"',
    'content/p/a.md:10:8: Broken link "../b.md#nope"',
    'content/p/a.md:12:22: Broken link "/two.png"',
    'content/p/a.md:6:17: Broken link "./lost.png"',
    'content/p/a.md:6:5: Broken link "/gone/"',
    'content/p/a.md:8:14: Broken link "d.md"',
    'content/p/a.md:8:24: Broken link "#nope"',
    'layouts/default.njk:2:10: Broken link "/nav/"',
  ])
})

test('one that a template computes names its page', async () => {
  expect(
    await failureOf({ ...bare, 'content/a.njk': '<a href="/n/{{ 1 }}/"></a>' }, strict),
  ).toContain('content/a.njk: Broken link "/n/1/"')
})

test('they warn by default, can be turned off, and a long list is summarised', async () => {
  const files = {
    'content/a.md': Array.from({ length: 200 }, (_, index) => `[](/gone/${index})`).join('\n'),
  }
  const site = await buildSite(files)
  expect(site.logged()).toMatch(/200 warnings[^]*and 180 more/)
  expect(site.logged().split('\n').length).toBeLessThan(150)
  expect((await buildSite(files, { links: { check: 'off' } })).logged()).not.toContain('gone')
})

test('a miss in url() fails the build whatever the setting', async () => {
  const files = { 'content/a.njk': "\n<script>go('{{ url('/nowhere') }}')</script>" }
  expect(await failureOf(files, { links: { check: 'off' } })).toMatch(
    /a\.njk:2:\d+: url\(\) cannot find "\/nowhere"/,
  )
})

test('in dev, those of the page being viewed are warnings', async () => {
  const site = createSite(
    {
      'content/a.md': '[](/gone-a/) [](b.md#nope) [](b.md#yes)',
      'content/b.md': '# Yes\n[](/gone-b/)',
    },
    strict,
  )
  expect((await (await site.dev()).get('/a/')).status).toBe(200)
  await expect
    .poll(() => headlines(site.logged()))
    .toEqual([
      'content/a.md:1:17: Broken link "b.md#nope"',
      'content/a.md:1:4: Broken link "/gone-a/"',
    ])
})

test.each(['"Quoted"', "it's", 'a (b)', 'a, b', 'a=b'])(
  'a broken link with the text %s has its line',
  async (text) => {
    const site = await buildSite({ 'content/a.md': `One.\n\n[${text}](./gone/) [${text}](/it's)` })
    expect(site.logged().match(/a\.md:3:\d+: Broken link/g)).toHaveLength(2)
  },
)

test('one to `/` is traced to where it is a link, and not to every slash', async () => {
  const layout = [
    '<svg><path d="M0 0"/></svg>',
    `{{ 'a.b' | replace('.', '/') }}{% if page.url != "/" %}{% endif %}`,
    '<a href="/">Home</a>',
    `<a href="{{ home or '/' }}">Home</a>`,
  ]
  const files = { 'layouts/default.njk': layout.join('\n'), 'content/a.md': '' }
  expect(headlines(await failureOf(files, strict))).toEqual([
    'layouts/default.njk:3:10: Broken link "/"',
    'layouts/default.njk:4:22: Broken link "/"',
  ])
})
