import { describe, expect, test } from 'vitest'
import { createLiveComponentSite } from '../test/components.js'
import { examplesOf } from '../test/docs.js'
import { FRAMEWORKS } from '../test/frameworks.js'
import { html, md } from '../test/site.js'
import { useBrowser } from './browser.js'

const open = useBrowser()

const files = {
  'content/notes/a.md': md(
    'title: A',
    `<Counter client:load>\n\nInside\n\n</Counter>\n\n<SiteNote />

[Next](./b.md#end) [Page](/other/) <a href="./b.md" target="_blank">Tab</a>`,
  ),
  'content/notes/b.md': md('title: B', '## End'),
  'index.html': html('<div id="app"></div><script type="module" src="/src/main.js"></script>'),
  'src/main.js': `import notes from 'virtual:pagewright/collections/notes'
    window.visits = []
    const body = await notes[0].load()
    window.show = () => (window.undo = body.mount(app, { navigate: (path) => visits.push(path) }))`,
}
const options = { collections: { notes: { pattern: 'notes/*.md', page: 'app' } } }
const colorOf = (page, selector) =>
  page.$eval(selector, (element) => getComputedStyle(element).color)
const fetched = (page) =>
  page.evaluate(() =>
    performance
      .getEntriesByType('resource')
      .map(({ name }) => name)
      .filter((name) => !name.endsWith('.ico')),
  )

async function start(site, command, path) {
  const { origin } = command === 'dev' ? await site.dev() : await (await site.build()).preview()
  const page = await open(origin + path)
  await page.waitForFunction("'show' in window")
  return page
}

async function expectAlive(page) {
  const isStarted = "Boolean(document.querySelector('#app pagewright-island')?.stop)"
  await expect.poll(async () => page.problems[0] ?? (await page.evaluate(isStarted))).toBe(true)
  await page.click('#app button')
  await expect.poll(() => page.text('#app button')).toBe('n=1')
  expect([await colorOf(page, '#app button'), await colorOf(page, '.note')]).toEqual([
    'rgb(1, 2, 3)',
    'rgb(4, 5, 6)',
  ])
}

describe.each(['dev', 'preview'])('in %s', (command) => {
  test.each(Object.keys(FRAMEWORKS))(
    "mount brings a body's CSS and islands, and undoes that: %s",
    async (name) => {
      const page = await start(
        createLiveComponentSite(files, options, { base: '/sub/' }, FRAMEWORKS[name]),
        command,
        '/sub/notes/a/',
      )
      const sheets = () => page.locator('head link[rel=stylesheet], head style').count()
      // As React's strict mode does it.
      expect(await page.evaluate('show(), undo(), show(), app.textContent')).toContain('Inside')
      await expectAlive(page)
      await expect.poll(() => page.getAttribute('.late', 'href')).toBe('/sub/other/')
      const before = await sheets()
      expect(await page.evaluate('undo(), app.innerHTML')).toBe('')
      expect(await sheets()).toBeLessThan(before)
      await page.evaluate('void show()')
      await expectAlive(page)
      expect([page.problems, page.logged]).toEqual([[], []])
    },
  )
})

test('only a plain click on a link to an entry of the app goes to the router', async () => {
  const page = await start(
    createLiveComponentSite(files, options, { base: './' }),
    'preview',
    '/notes/b/',
  )
  await page.evaluate(() => {
    window.show()
    window.left = []
    addEventListener('click', (event) => {
      if (!event.defaultPrevented) window.left.push(event.target.textContent)
      event.preventDefault()
    })
  })
  await expectAlive(page)
  for (const text of ['Next', 'Page', 'Tab']) await page.click(`text=${text}`)
  await page.click('text=Next', { modifiers: ['Shift'] })
  expect(await page.evaluate('[visits, left.slice(1)]')).toEqual([
    ['/notes/b/#end'],
    ['Page', 'Tab', 'Next'],
  ])
})

test('an app fetches nothing for mount until it calls it', async () => {
  const site = createLiveComponentSite(files, options)
  const page = await start(site, 'preview', '/')
  const paths = (await fetched(page)).map((url) => new URL(url).pathname.slice(1))
  expect(paths).toEqual([
    expect.stringMatching(/index-.*\.js$/),
    expect.stringMatching(/bodies\/.*\.json$/),
  ])
  expect(paths.map(site.page).join()).not.toMatch(/customElements|pagewright-island/)
})

test('a page with islands of its own can mount a body too', async () => {
  const host =
    '<Counter client:load label="own" />\n\n<div id="app"></div><script type="module" src="/src/main.js"></script>'
  const site = createLiveComponentSite(
    { ...files, 'layouts/default.njk': html('{{ content }}'), 'content/host.md': host },
    options,
  )
  const page = await start(site, 'preview', '/host/')
  await page.evaluate('void show()')
  await expectAlive(page)
  await page.click('text=own=0')
  await expect.poll(() => page.text('button')).toBe('own=1')
  expect(page.problems).toEqual([])
})

describe('the router in the docs follows a link in a body without a reload', () => {
  const examples = examplesOf('docs/existing-app.md')
  const notes = {
    'content/notes/first.md': md('title: First', '[Onward](./second.md)'),
    'content/notes/second.md': md('title: Second', '<Counter client:load /> <SiteNote />'),
  }
  const vueApp = {
    'index.html': html('<div id="root"></div><script type="module" src="/src/main.js"></script>'),
    'src/main.js': `import { createApp, h } from 'vue'
      import { RouterView } from 'vue-router'
      import { router } from './router.js'
      router.addRoute({ path: '/', component: { render: () => 'Home' } })
      window.router = router
      createApp({ render: () => h(RouterView) }).use(router).mount('#root')`,
  }

  test.each([
    ['React', {}],
    ['Vue', vueApp],
  ])('%s', async (name, app) => {
    const site = createLiveComponentSite(
      { ...examples, ...notes, ...app },
      options,
      { base: '/sub/' },
      FRAMEWORKS[name],
    )
    const { origin } = await (await site.build()).preview()
    const page = await open(`${origin}/sub/notes/first/`)
    await page.evaluate('window.marked = true')
    await page.click('text=Onward')
    await page.waitForFunction("Boolean(document.querySelector('pagewright-island')?.stop)")
    await page.click('button')
    await expect.poll(() => page.text('button')).toBe('n=1')
    expect(page.url()).toBe(`${origin}/sub/notes/second/`)
    await page.goBack()
    await expect.poll(() => page.text('article')).toContain('Onward')
    if (name === 'Vue') await page.evaluate("router.push('/')")
    expect([
      await page.isMarked(),
      page.problems,
      page.logged.filter((text) => /Error/.test(text)),
    ]).toEqual([true, [], []])
  })
})
