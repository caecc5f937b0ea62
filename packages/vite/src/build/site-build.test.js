import { build } from 'vite'
import { describe, expect, onTestFinished, test } from 'vitest'
import { bundled } from '../../../../test/samples.js'
import { bare, buildSite, createSite, html, md } from '../../../../test/site.js'

describe('the rest of Vite', () => {
  test("the app's inputs and public folder build as before", async () => {
    const app = {
      'index.html': html('APP %MODE%<script type="module" src="/src/a.ts"></script>'),
      'admin/index.html': html('ADMIN'),
      'public/x.txt': 'X',
    }
    const site = createSite(
      { ...app, ...bundled, 'content/a.md': '[](/) [](/admin/#anything) [](/x.txt)' },
      { links: { check: 'error' } },
    )
    await site.build({
      build: {
        rolldownOptions: { input: [site.path('index.html'), site.path('admin/index.html')] },
      },
    })
    expect([site.page('index.html'), site.page('admin'), site.page('x.txt')]).toEqual([
      expect.stringMatching(/assets[^]*APP \w+\s*</),
      app['admin/index.html'],
      'X',
    ])
  })

  test('a project with nothing in it builds', async () => {
    expect((await buildSite({ 'public/a.txt': '' })).outputs()).toEqual(['a.txt'])
  })

  test('a build into memory has the pages, and writes none', async () => {
    const site = createSite({ 'content/a.md': 'TEXT' })
    const { output } = await build(site.config({ build: { write: false } }))
    expect(output.map(({ fileName, source }) => [fileName, source.includes('TEXT')])).toEqual([
      ['a/index.html', true],
    ])
    expect(site.exists('dist')).toBe(false)
  })

  test('--watch follows edits, additions and deletions, and outlives a fault', async () => {
    const site = createSite({ ...bare, 'content/a.md': 'one', 'content/b.md': 'b' })
    const watcher = await build(site.config({ build: { watch: {} } }))
    const events = []
    watcher.on('event', ({ code }) => events.push(code))
    try {
      await expect.poll(() => events).toContain('END')
      site.write('content/a.md', md('a: b: c'))
      await expect.poll(() => events).toContain('ERROR')
      expect(site.page('a')).toContain('one')
      site.write('content/a.md', 'two')
      await expect.poll(() => site.page('a')).toContain('two')
      site.write('content/new/c.md', 'c')
      site.remove('content/b.md')
      await expect.poll(() => site.outputs()).toEqual(['a/index.html', 'new/c/index.html'])
    } finally {
      await watcher.close()
    }
  })
})

test('--watch notices a first layouts and data folder', async () => {
  const site = createSite({ 'content/a.md': '' })
  const watcher = await build(site.config({ build: { watch: {} } }))
  onTestFinished(() => watcher.close())
  await new Promise((resolve) => watcher.on('event', ({ code }) => code === 'END' && resolve()))
  site.write('layouts/default.njk', 'LAYOUT {{ data.a }}')
  await expect.poll(() => site.page('a')).toBe('LAYOUT ')
  site.write('data/a.json', '1')
  await expect.poll(() => site.page('a')).toBe('LAYOUT 1')
})
