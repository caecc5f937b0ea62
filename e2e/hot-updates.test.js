import { expect, test } from 'vitest'
import { createSite, html, md } from '../test/site.js'
import { useBrowser } from './browser.js'

const open = useBrowser()

const layout = (before = '', head = '') =>
  html(
    `${before}<input><main>{{ content }}</main><div id="app"></div><div style="height: 4000px"></div>`,
    `<title>{{ title }}</title><link rel="stylesheet" href="/style.css"><script type="module" src="/main.js"></script>${head}`,
  )
const script = (word) => `document.querySelector('#app').innerHTML = '<b>${word}</b>'
  if (!document.querySelector('aside')) document.body.prepend(document.createElement('aside'))
  document.body.className = 'ready'
  import.meta.hot.accept()`

async function start(path = '/a/', more = {}) {
  const files = {
    'layouts/default.njk': layout(),
    'content/a.md': md('title: A', '## One\n\nFirst.\n\nLast.'),
    'content/b.md': md('title: B'),
    'content/list.njk': '{% for p in collections.all %}<i>{{ p.title }}</i>{% endfor %}',
    'main.js': script('mounted'),
    'style.css': 'main { color: rgb(1, 1, 1) }',
    ...more,
  }
  const site = createSite(files, { collections: { all: '*.md' } })
  const { origin } = await site.dev()
  const visit = async (address) => {
    const page = await open(origin + address)
    await page.mark()
    return page
  }
  return { site, visit, page: await visit(path) }
}

test('an edit to Markdown or a layout keeps scroll, focus and what the app mounted', async () => {
  const { site, page } = await start()
  await page.fill('input', 'typed')
  await page.evaluate(() => {
    scrollTo(0, 1000)
    document.querySelector('#app b').dataset.same = 'yes'
  })
  const state = () =>
    page.evaluate(() => [
      document.activeElement.value,
      scrollY > 900,
      document.querySelector('#app b').dataset.same,
      document.querySelectorAll('aside').length,
      document.body.className,
      window.marked,
    ])
  const expected = ['typed', true, 'yes', 1, 'ready', true]

  site.write('content/a.md', md('title: Edited', '## Two\n\nFirst.\n\n- New\n\nLast!'))
  await expect
    .poll(() => page.$eval('main', (main) => main.innerHTML))
    .toBe('<h2 id="two">Two</h2>\n<p>First.</p>\n<ul>\n<li>New</li>\n</ul>\n<p>Last!</p>\n')
  expect([await page.title(), await state()]).toEqual(['Edited', expected])

  site.write('layouts/default.njk', layout('<div>Banner</div>'))
  await expect.poll(() => page.text('body > div')).toBe('Banner')
  expect([await state(), page.problems]).toEqual([expected, []])
})

test('a page that the edit does not affect is left alone, and one that lists it follows', async () => {
  const { site, page, visit } = await start('/b/')
  const list = await visit('/list/')
  await page.evaluate(() =>
    new MutationObserver(() => (window.marked = false)).observe(document, {
      subtree: true,
      childList: true,
      attributes: true,
      characterData: true,
    }),
  )
  site.write('content/c.md', md('title: C'))
  site.remove('content/a.md')
  await expect.poll(() => list.texts('i')).toEqual(['B', 'C'])
  expect([await page.isMarked(), await list.isMarked()]).toEqual([true, true])
})

test('an app that takes no hot updates reloads alone', async () => {
  const app = `<script type="module">import all from 'virtual:pagewright/collections/all'; document.body.textContent = all[0].title</script>`
  const { site, page, visit } = await start('/a/', { 'index.html': html(app) })
  const appPage = await visit('/')
  await expect.poll(() => appPage.text('body')).toBe('A')
  site.write('content/a.md', md('title: Edited'))
  await expect.poll(() => appPage.text('body')).toBe('Edited')
  await expect.poll(() => page.title()).toBe('Edited')
  expect(await page.isMarked()).toBe(true)
})

test('a script and a stylesheet beside a page can stay unpublished', async () => {
  const { page } = await start('/c/', {
    'content/c.md':
      '<link rel="stylesheet" href="_c.css"><script type="module" src="_c.js"></script>',
    'content/_c.css': 'main { color: rgb(3, 3, 3) }',
    'content/_c.js': "document.title = getComputedStyle(document.querySelector('main')).color",
  })
  await expect.poll(() => page.title()).toBe('rgb(3, 3, 3)')
})

test('styles and scripts update as on any page, and a new script reloads', async () => {
  const { site, page } = await start()
  site.write('style.css', 'main { color: rgb(2, 2, 2) }')
  await expect
    .poll(() => page.$eval('main', (main) => getComputedStyle(main).color))
    .toBe('rgb(2, 2, 2)')
  site.write('main.js', script('updated'))
  await expect.poll(() => page.text('#app')).toBe('updated')
  site.write('content/a.md', 'After.')
  await expect.poll(() => page.text('main p')).toBe('After.')
  expect(await page.isMarked()).toBe(true)

  site.write(
    'layouts/default.njk',
    layout('', '<script type="module">window.added = true</script>'),
  )
  await expect.poll(() => page.evaluate(() => window.added)).toBe(true)
})

test('a fault shows in the overlay of the pages that it affects, and clears', async () => {
  const { site, page, visit } = await start()
  const [other, list] = [await visit('/b/'), await visit('/list/')]
  site.write('content/a.md', md('title: A\ntitle: Again'))
  await expect
    .poll(page.overlay)
    .toMatch(/duplicated mapping key[^]*Hint:[^]*content\/a\.md:3:1[^]*> 3 \| title: Again/)
  await expect.poll(list.overlay).toContain('a.md:3')
  const fresh = await visit('/a/')
  await expect.poll(fresh.overlay).toContain('a.md:3')
  expect(await other.overlay()).toBeUndefined()

  site.write('content/a.md', md('title: Mended', 'Mended.'))
  for (const tab of [page, fresh]) await expect.poll(() => tab.text('main p')).toBe('Mended.')
  await expect
    .poll(() => Promise.all([page, fresh, list].map((tab) => tab.overlay())))
    .toEqual([undefined, undefined, undefined])
  expect(await page.isMarked()).toBe(true)
})

test('a page appears when its file does, goes when that goes, and shows a changed image', async () => {
  const image = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>`
  const { site, page } = await start('/new/', { 'content/i.svg': image(10) })
  site.write('content/new.md', '![](i.svg)')
  const width = () => page.$eval('img', (element) => element.naturalWidth)
  await expect.poll(width).toBe(10)
  site.write('content/i.svg', image(20))
  await expect.poll(width).toBe(20)
  site.remove('content/new.md')
  await expect.poll(() => page.text('body')).toContain('Nothing is at /new/')
})
