import { expect, test } from 'vitest'
import { buildExamples } from '../test/docs.js'
import { useBrowser } from './browser.js'

const open = useBrowser()

test('the recipe for Pagefind finds a page by its text', async () => {
  const site = await buildExamples('docs/search.md')
  const page = await open((await site.preview()).origin)
  await page.fill('input', 'shallow')
  await page.click('#results >> text=The heron')
  await expect.poll(() => page.text('main')).toContain('stands in shallow water')
})
