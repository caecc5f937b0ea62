import { expect, onTestFinished, test, vi } from 'vitest'
import { buildSite } from '../../../../test/site.js'

test('a plugin that takes long is named, and not failed', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => vi.useRealTimers())
  function dawdler(files, pipeline, done) {
    vi.advanceTimersByTime(10_000)
    done()
  }
  const site = await buildSite(
    { 'content/a.md': '' },
    { plugins: { beforeLayouts: [false, dawdler] } },
  )
  expect(site.logged()).toMatch(/waiting for the plugin "dawdler"[^]*done\(\)[^]*1 page/)
})
