import { expect, test } from 'vitest'
import { CLI, node, VITE } from '../test/run.js'
import { createSite, html } from '../test/site.js'
import { useBrowser } from './browser.js'

const open = useBrowser()
const PHONE = { viewport: { width: 375, height: 700 } }

const start = (...flags) => startWith({}, flags)

async function startWith({ files = {}, settings }, flags) {
  const site = createSite({ 'index.html': html('App') }, false)
  await node(site.root, [CLI, 'init', ...flags])
  for (const [path, text] of Object.entries(files)) site.write(path, text)
  if (settings) {
    site.write(
      'vite.config.js',
      site.read('vite.config.js').replace('collections:', `${settings}, $&`),
    )
  }
  expect((await node(site.root, [VITE, 'build'])).output).toContain(' 0 warnings')
  return (await site.preview()).origin
}

test.each([
  [[], ['/blog/', '/blog/hello/']],
  [['--docs'], ['/docs/', '/docs/guide/', '/docs/guide/writing/', '/docs/reference/']],
])('init %j gives pages that axe finds no fault in', async (flags, paths) => {
  const origin = await start(...flags)
  for (const options of [{}, { colorScheme: 'dark' }, PHONE]) {
    for (const path of paths) {
      const page = await open(origin + path, options)
      expect([...(await page.violations()), ...page.problems]).toEqual([])
      expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(
        true,
      )
    }
  }
})

test.each([
  [[], 'posts/hello.md', '/blog/hello/'],
  [['--docs'], 'docs/guide/writing.md', '/docs/guide/writing/'],
])('init %j speaks several languages by one option', async (flags, source, path) => {
  const settings = "i18n: { languages: ['en', 'de', 'fa'], fallback: true }"
  const files = {
    [`content/de/${source}`]: '---\ntitle: Knoten\n---\nText',
    'data/i18n/fa.yaml': 'untranslated: ترجمه نشده',
  }
  const page = await open(`${await startWith({ files, settings }, flags)}/de${path}`, PHONE)
  const alternates = await page
    .locator('link[hreflang]')
    .evaluateAll((all) => all.map((link) => link.hreflang))
  expect(alternates).toEqual(['de', 'en'])
  expect(await page.texts('.untranslated')).toEqual([])

  if (flags.length > 0) await page.click('.languages button')
  expect(await page.violations()).toEqual([])
  await page.click('.languages [hreflang=fa]')
  await page.waitForURL(`**/fa${path}`)
  expect(await page.texts('.untranslated')).toEqual(['ترجمه نشده'])
  const directions = await page
    .locator('body, h1')
    .evaluateAll((all) => all.map((element) => getComputedStyle(element).direction))
  expect(directions).toEqual(['rtl', 'ltr'])
  expect([...(await page.violations()), ...page.problems]).toEqual([])
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true)
})

test('the docs starter works by keyboard on a phone, and remembers a theme', async () => {
  const page = await open(`${await start('--docs')}/docs/guide/`, PHONE)
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
  }
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor)
  await page.locator('.theme').press('Enter')
  expect(await background()).toBe('rgb(20, 22, 27)')

  expect(await page.isVisible('.menu')).toBe(false)
  await page.locator('.open-menu').press('Enter')
  expect(await page.violations()).toEqual([])
  await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter')
  await page.waitForURL('**/writing/')
  expect(await background()).toBe('rgb(20, 22, 27)')
  expect(await page.texts('.trail a, .pager a')).toEqual(['Guide', 'Previous Getting started'])

  await page.locator('.outline button').press('Enter')
  await press('Tab', 'Tab', 'Enter')
  await page.waitForURL('**/#callouts')
  expect(await page.isVisible('.outline ul')).toBe(false)
})

test("the docs starter's code has tabs for the keyboard, is copied, and reads from the left", async () => {
  const origin = await start('--docs')
  const page = await open(`${origin}/docs/guide/`, {
    permissions: ['clipboard-read', 'clipboard-write'],
  })
  await page.locator('.code-group :checked').press('ArrowRight')
  expect(await page.texts('.code-group pre:visible code')).toEqual([
    expect.stringMatching(/^pnpm add/),
  ])

  await page.goto(`${origin}/docs/guide/writing/`)
  await page.evaluate(() => (document.dir = 'rtl'))
  expect(await page.locator('pre').evaluate((pre) => getComputedStyle(pre).direction)).toBe('ltr')
  await page.click('.copy')
  await expect.poll(() => page.text('.copy')).toBe('Copied')
  const copied = await page.evaluate(() => navigator.clipboard.readText())
  expect(copied).toContain('`Hello, ${name}!`')
  expect(copied).not.toContain("'Hello, '")
})
