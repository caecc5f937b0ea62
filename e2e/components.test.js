import { describe, expect, test } from 'vitest'
import { FRAMEWORKS, SHARED } from '../test/frameworks.js'
import { createSite, html, md } from '../test/site.js'
import { useBrowser } from './browser.js'

const open = useBrowser()
const TITLE = '</script><b onmouseover="x">&amp; \'it\''
const OPTIONS = { components: 'src/components/**', links: { check: 'error' } }
const colourOf = (page, selector) =>
  page
    .locator(selector)
    .first()
    .evaluate((node) => getComputedStyle(node).color)
/** An island has `stop` once it is alive. */
const alive = (page, count) =>
  page.waitForFunction(
    (wanted) =>
      [...document.querySelectorAll('pagewright-island')].filter(({ stop }) => stop).length >=
      wanted,
    count,
  )

const post = (text, start = 0) =>
  md(
    `title: ${JSON.stringify(TITLE)}`,
    `${text}

<SiteNote>

A *note*.

</SiteNote>

<Counter label="outer" :start="${start}" client:load>

${text} [inside](../other.md)

<SiteNote><Counter label="inner" :start="5" client:load /></SiteNote>

</Counter>

<Counter label="only" :start="7" client:only />
`,
  )

const KIT = md(
  'title: Drinks\ndate: 2024-03-01\nlayout: shell',
  `<Tabs first="tea" client:load>
<b slot="header">Menu</b>
<nav class="tabs" style="color: red"><TabsButton name="tea">Tea</TabsButton><TabsButton name="rum">Rum</TabsButton></nav>
<TabsPanel name="tea">

Served *hot*.

</TabsPanel>
<TabsPanel name="rum">

Served *cold*, at [the inn](./other.md).

<Counter label="inner" client:load />

</TabsPanel>
</Tabs>`,
)

// What is first rendered in the browser asks for its public image once before it has the base.
const real = (messages) =>
  messages.filter((message) => !/404.*\/public\.svg$|status of 404/.test(message))

describe.each(Object.entries(FRAMEWORKS))('%s', (_, { plugin, files }) => {
  const project = (base = '/sub/') =>
    createSite(
      {
        ...SHARED,
        ...files,
        'layouts/default.njk': html(
          '<header><Counter label="{{ title }}" :start="3" client:idle /></header>{{ content }}',
        ),
        'content/deep/a.md': post('ONE'),
      },
      OPTIONS,
      () => ({ base, plugins: [plugin()] }),
    )
  const button = (page, label) => page.locator('button', { hasText: label })

  test.each([
    ['dev', '/sub/'],
    ['preview', '/sub/'],
    ['preview', './'],
  ])('islands come alive in %s under %s', async (mode, base) => {
    const site = project(base)
    const { origin } = await (mode === 'dev' ? site.dev() : (await site.build()).preview())
    const home = origin + base.replace('.', '')
    const page = await open(`${home}deep/a/`)
    await alive(page, 4)
    expect(await page.texts('button')).toEqual([`${TITLE}=3`, 'outer=0', 'inner=5', 'only=7'])
    expect([await colourOf(page, 'button'), await colourOf(page, '.note')]).toEqual([
      'rgb(1, 2, 3)',
      'rgb(4, 5, 6)',
    ])
    expect(await page.text('.note em')).toBe('note')
    const ids = await page.locator('.counter').evaluateAll((nodes) => nodes.map(({ id }) => id))
    expect(new Set(ids).size).toBe(4)

    // The static note makes the inner counter an island of its own, which keeps its state while hidden.
    for (const label of ['inner', 'outer']) await button(page, label).click()
    await expect.poll(() => page.texts('button')).toEqual([`${TITLE}=3`, 'outer=1', 'only=7'])
    for (const label of ['outer', 'inner']) await button(page, label).click()
    await expect
      .poll(() => page.texts('button'))
      .toEqual([`${TITLE}=3`, 'outer=2', 'inner=7', 'only=7'])
    const all = (selector, key) =>
      page.locator(selector).evaluateAll((nodes, name) => nodes.map((node) => node[name]), key)
    expect(new Set(await all('a', 'href'))).toEqual(new Set([`${home}other/`]))
    await expect.poll(async () => new Set(await all('img', 'naturalWidth'))).toEqual(new Set([1]))
    expect([real(page.problems), real(page.logged)]).toEqual([[], []])
  })

  test.each(['dev', 'preview'])(
    'a kit is one tree, in a layout that is a component, in %s',
    async (mode) => {
      const site = createSite(
        { ...SHARED, ...files, 'content/kit.md': KIT },
        { ...OPTIONS, providers: Object.keys(files).find((name) => name.includes('providers')) },
        () => ({ base: '/sub/', plugins: [plugin()] }),
      )
      const { origin } = await (mode === 'dev' ? site.dev() : (await site.build()).preview())
      const page = await open(`${origin}/sub/kit/`)
      await alive(page, 2)
      expect(await page.texts('h1, header b, .counter i, article em')).toEqual([
        'Drinks2024',
        'IN',
        'Menu',
        'hot',
      ])
      await button(page, 'Rum').click()
      await expect.poll(() => page.texts('article em')).toEqual(['cold'])
      expect(await page.getAttribute('article a', 'href')).toBe('/sub/other/')
      expect(await page.getAttribute('article', 'title')).toBe('Drinks')
      await button(page, 'inner').click()
      await button(page, 'Tea').click()
      await button(page, 'n=3').click()
      await expect
        .poll(() => page.texts('article em, main > * > .counter button'))
        .toEqual(['n=4', 'hot'])
      expect([real(page.problems), real(page.logged)]).toEqual([[], []])
    },
  )

  test('edits keep the state of islands', async () => {
    const site = project()
    const page = await open(`${(await site.dev()).origin}/sub/deep/a/`)
    await alive(page, 4)
    await page.mark()
    await button(page, 'inner').click()
    const edit = (pattern, from, to) => {
      const path = Object.keys(files).find(
        (name) => pattern.test(name) && files[name].includes(from),
      )
      site.write(path, site.read(path).replace(from, to))
    }

    site.write('content/deep/a.md', post('TWO'))
    await expect.poll(() => page.text('body')).toMatch(/TWO[^]*TWO inside/)
    edit(/note/, 'STATIC', 'CHANGED')
    await expect.poll(() => page.text('.note')).toContain('CHANGED')
    edit(/note/, 'rgb(4, 5, 6)', 'rgb(7, 8, 9)')
    await expect.poll(() => colourOf(page, '.note')).toBe('rgb(7, 8, 9)')
    expect(await button(page, 'inner').textContent()).toBe('inner=6')

    edit(/Counter/, 'FIRST', 'SECOND')
    await expect.poll(() => page.text('header .own')).toBe('SECOND')
    site.write('content/deep/a.md', post('TWO', 20))
    await expect.poll(() => page.texts('button')).toContain('outer=20')
    expect(await page.isMarked()).toBe(true)
  })
})

describe('together', () => {
  const { React, Vue } = FRAMEWORKS
  const project = (files) =>
    createSite(
      {
        ...SHARED,
        ...React.files,
        'src/Tally.vue': Vue.files['src/components/Counter.vue'].replace('../logo', './logo'),
        ...files,
      },
      { ...OPTIONS, components: ['src/components/*', { Tally: 'src/Tally.vue' }] },
      () => ({ plugins: [React.plugin(), Vue.plugin()] }),
    )

  test('frameworks nest, children may start hidden, and client:visible waits', async () => {
    const site = await project({
      'content/a.md':
        '<Counter :start="1" client:load>\n\n<Tally label="vue" client:load />\n\n</Counter>\n\n<div style="height: 9000px"></div>\n\n<Tally label="far" client:visible />',
    }).build()
    const page = await open(`${(await site.preview()).origin}/a/`)
    await alive(page, 1)
    await page.click('button')
    await alive(page, 2)
    await page.click('text=vue=0')
    expect(await page.texts('button')).toEqual(['n=2', 'vue=1', 'far=0'])
    expect(
      await page.evaluate(() => Boolean(document.querySelector('[client=visible]').stop)),
    ).toBe(false)
    await page.locator('text=far=0').scrollIntoViewIfNeeded()
    await alive(page, 3)
    expect([page.problems, page.logged]).toEqual([[], []])
  })

  test('a fault shows in the overlay with both lines, and clears', async () => {
    const site = project({
      'src/components/Width.jsx': 'export default () =>\n  <b>{window.innerWidth}</b>',
      'content/a.md': 'Text.\n\n<Width />',
    })
    const page = await open(`${(await site.dev()).origin}/a/`)
    await expect.poll(page.overlay).toMatch(/Width\.jsx:2:[^]*client:only[^]*a\.md:3/)
    await page.mark()
    site.write('src/components/Width.jsx', 'export default () => <b>MENDED</b>')
    await expect.poll(() => page.text('b').catch(() => '')).toBe('MENDED')
  })
})
