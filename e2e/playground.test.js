import fs from 'node:fs'
import { join } from 'node:path'
import { build, createServer, preview } from 'vite'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { repository } from '../test/folder.js'
import { useBrowser } from './browser.js'

const open = useBrowser()

describe.each(['dev', 'preview'])('the playground in %s', (command) => {
  let root, server, home

  beforeAll(async () => {
    fs.mkdirSync(join(repository, '.tmp'), { recursive: true })
    root = fs.mkdtempSync(join(repository, '.tmp/playground-'))
    fs.cpSync(join(repository, 'playground'), root, {
      recursive: true,
      filter: (path) => !/(?:node_modules|dist)$/.test(path),
    })
    const listen = { host: '127.0.0.1', port: 0 }
    const config = {
      root,
      base: '/sub/',
      logLevel: 'silent',
      server: listen,
      preview: listen,
      build: { rolldownOptions: { input: join(root, 'finder/index.html') } },
    }
    if (command === 'preview') await build(config)
    server = command === 'dev' ? await (await createServer(config)).listen() : await preview(config)
    home = server.resolvedUrls.local[0]
  })

  afterAll(async () => {
    await server?.close()
    fs.rmSync(root, { recursive: true, force: true })
  })

  test.each(['light', 'dark'])('has no fault that axe finds, in %s', async (colorScheme) => {
    for (const path of [
      '',
      'posts/moon-phases/',
      'planets/',
      'planets/mars/',
      'finder/',
      'tags/stars/',
    ]) {
      const page = await open(home + path, { colorScheme })
      expect.soft(await page.violations(), path).toEqual([])
    }
  })

  test('pages through the notes, with its styles and script', async () => {
    const page = await open(home)
    expect(await page.texts('.teaser h2')).toEqual([
      'Reading the Moon',
      'Your hand is a protractor',
      'How to watch a meteor shower',
    ])
    expect(await page.text('.byline span')).toBe('The Moon desk')
    await expect.poll(() => page.$eval('.teaser img', (image) => image.naturalWidth)).toBe(120)
    await expect.poll(() => page.text('#moon')).toMatch(/\d+% lit/)
    await page.click('text=Older notes')
    await expect.poll(() => page.texts('.teaser h2')).toContain('Finding north')
    expect((await page.texts('.teaser h2')).includes('Why planets do not twinkle')).toBe(
      command === 'dev',
    )
    await page.click('.tag:text("stars")')
    await expect.poll(() => page.text('h1')).toBe('Notes on stars')
    expect(page.problems).toEqual([])
  })

  test.each([
    ['light', 'rgb(251, 248, 241)', 'rgb(255, 255, 255)'],
    ['dark', 'rgb(15, 20, 36)', 'rgb(13, 17, 23)'],
  ])('shows a note on a phone, in %s', async (colorScheme, paper, code) => {
    const page = await open(`${home}posts/moon-phases`, {
      colorScheme,
      viewport: { width: 360, height: 800 },
    })
    const background = (selector) =>
      page.$eval(selector, (element) => getComputedStyle(element).backgroundColor)
    expect([await background('body'), await background('pre')]).toEqual([paper, code])
    await expect
      .poll(() => page.$eval('img', (image) => image.naturalWidth > 0 && image.currentSrc))
      .toMatch(/-480\.webp$/)
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360)
    await page.click('.contents >> text=Working it out')
    expect([page.url(), await page.text(':target'), page.problems]).toEqual([
      `${home}posts/moon-phases/#working-it-out`,
      'Working it out',
      [],
    ])
  })

  test('has a route fed by data, an alias, feeds and a 404 page', async () => {
    const page = await open(`${home}colophon/`)
    await page.click('main >> text=planets')
    await page.click('text=Mars')
    await expect.poll(() => page.text('td')).toContain('1.52')
    for (const path of ['feed.xml', 'rss.xml', 'feed.json', 'sitemap.xml']) {
      expect(await (await fetch(home + path)).text()).toContain(
        'https://example.com/sub/posts/meteors/',
      )
    }
    const lost = await open(`${home}planets/vulcan/`)
    expect([lost.status, await lost.text('h1')]).toEqual([404, 'Nothing here but dark'])
  })

  test('its app filters the collection, and fetches a body only when asked', async () => {
    const page = await open(`${home}finder/`)
    const bodiesFetched = () =>
      page.evaluate(
        () =>
          performance.getEntriesByType('resource').filter(({ name }) => /bod(?:y|ies)/.test(name))
            .length,
      )
    await page.fill('input', 'arithmetic')
    await expect
      .poll(() => page.texts('summary'))
      .toEqual(['Reading the Moon', 'Your hand is a protractor'])
    expect(await bodiesFetched()).toBe(0)
    await page.click('summary')
    await page.waitForSelector('.prose pagewright-island', { state: 'attached' })
    await expect
      .poll(() => page.$eval('.prose img', (image) => image.naturalWidth))
      .toBeGreaterThan(0)
    // The second has the body's island.
    expect(await bodiesFetched()).toBe(2)
    await page.click('text=a meteor shower')
    await expect.poll(() => page.text('h1')).toBe('How to watch a meteor shower')
    expect(page.problems).toEqual([])
  })

  test('has an inspector in dev only', async () => {
    const page = await open(`${home}__pagewright/`)
    expect(page.status).toBe(command === 'dev' ? 200 : 404)
    if (command !== 'dev') return
    await page.fill('input', 'mars')
    expect((await page.texts('#pages td')).slice(0, 3)).toEqual([
      '/planets/mars/',
      'the route /planets/:id',
      'layouts/default.njk > layouts/base.njk',
    ])
  })
})
