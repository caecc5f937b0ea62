import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { buildSite, md } from '../../../../../test/site.js'

describe('schedule', () => {
  const files = {
    'content/future.md': md('date: 2999-01-01'),
    'content/queued.md': md('date: 2001-01-01\npublishDate: 2999-01-01'),
    'content/expired.md': md('expiryDate: 2010-01-01'),
    'content/event.md': md('date: 2999-01-01\npublishDate: 2001-01-01'),
  }

  test('holds back what is to come and what has passed', async () => {
    expect((await buildSite(files, { schedule: true })).outputs()).toEqual(['event/index.html'])
  })

  test('takes the time from SOURCE_DATE_EPOCH', async () => {
    onTestFinished(() => vi.unstubAllEnvs())
    vi.stubEnv('SOURCE_DATE_EPOCH', '946684800')
    expect((await buildSite(files, { schedule: true })).outputs()).toEqual(['expired/index.html'])
  })

  test('is pointed to, unless it is turned off', async () => {
    const site = await buildSite(files)
    expect(site.outputs()).toHaveLength(4)
    expect(site.logged()).toMatch(/expired\.md:2[^]*schedule: true[^]*queued\.md:3[^]*2 warnings/)
    expect((await buildSite(files, { schedule: false })).logged()).toContain('0 warnings')
  })
})
