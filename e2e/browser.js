import fs from 'node:fs'
import axe from 'axe-core'
import { delimiter, join } from 'node:path'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, onTestFinished } from 'vitest'

/** From `CHROMIUM_PATH` or the PATH, or else the installed Google Chrome. */
function locateBrowser() {
  const names = ['chromium', 'chromium-browser', 'google-chrome']
  const onPath = process.env.PATH.split(delimiter).flatMap((directory) =>
    names.map((name) => join(directory, name)),
  )
  const executablePath = process.env.CHROMIUM_PATH ?? onPath.find((path) => fs.existsSync(path))
  return executablePath ? { executablePath } : { channel: 'chrome' }
}

/** One browser for the test file. Gives a function that opens an address in a fresh tab. */
export function useBrowser() {
  let browser
  beforeAll(async () => void (browser = await chromium.launch(locateBrowser())))
  afterAll(() => browser?.close())

  return async function open(url, options) {
    const page = await browser.newPage(options)
    onTestFinished(() => page.close())
    const problems = []
    page.on('pageerror', (error) => problems.push(error.message))
    page.on(
      'response',
      (response) =>
        response.status() >= 400 &&
        !response.url().endsWith('favicon.ico') &&
        problems.push(`${response.status()} ${response.url()}`),
    )
    const logged = []
    page.on(
      'console',
      (message) =>
        /warn|error/.test(message.type()) &&
        !message.location().url.endsWith('favicon.ico') &&
        logged.push(message.text()),
    )
    const connected = new Promise((resolve) =>
      page.on('console', (message) => message.text().includes('[vite] connected') && resolve()),
    )
    const response = await page.goto(url)

    return Object.assign(page, {
      problems,
      /** Warnings and errors in the console. */
      logged,
      status: response.status(),
      text: (selector) => page.locator(selector).first().textContent({ timeout: 1000 }),
      texts: (selector) => page.locator(selector).allTextContents(),
      overlay: () =>
        page.evaluate(() => document.querySelector('vite-error-overlay')?.shadowRoot.textContent),
      /** What axe-core finds wrong. */
      async violations() {
        await page.evaluate(axe.source)
        const { violations } = await page.evaluate(() => window.axe.run())
        return violations.flatMap(({ id, nodes }) =>
          nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`),
        )
      },
      /** Waits for the dev connection, and leaves a mark that a reload would wipe. */
      async mark() {
        await connected
        await page.evaluate(() => (window.marked = true))
      },
      isMarked: () => page.evaluate(() => window.marked === true),
    })
  }
}
