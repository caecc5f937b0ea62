import fs from 'node:fs'
import { build, createBuilder } from 'vite'
import { describe, expect, test } from 'vitest'
import { createComponentSite } from '../../../../test/components.js'
import { md } from '../../../../test/site.js'

describe('the build', () => {
  test('loads no component that only a draft, a sample or an unused layout names', async () => {
    const site = await createComponentSite({
      'src/components/Broken.jsx': 'export default <<<',
      'src/components/other/Box.test.jsx': '',
      'src/components/other/Show.jsx': '',
      'layouts/unused.njk': '<Broken />',
      'content/draft.md': md('draft: true', '<Broken /> <Show />'),
      'content/a.md': '`<Broken />`\n\n<Box />',
    }).build()
    expect(site.page('a')).toContain('<div></div>')
    expect(fs.readdirSync(site.path('node_modules/.vite/pagewright'))).toEqual([])
  })

  test("runs other plugins' output hooks once, with or without `builder`", async () => {
    const calls = []
    const hooks = ['configResolved', 'generateBundle', 'writeBundle', 'closeBundle']
    const plugin = {
      name: 'counts',
      ...Object.fromEntries(hooks.map((name) => [name, () => void calls.push(name)])),
    }
    const site = await createComponentSite(
      { 'content/a.md': '<Counter client:load />' },
      {},
      { plugins: [plugin] },
    ).build()
    expect(calls).toEqual(hooks)
    site.remove('dist')
    const builder = await createBuilder(site.config({ builder: {} }))
    await builder.buildApp()
    expect([Object.keys(builder.environments), site.page('a').includes('<button')]).toEqual([
      ['client'],
      true,
    ])
  })

  test('follows a static component under --watch', async () => {
    const site = createComponentSite({ 'content/a.md': '<Title />' })
    const watcher = await build(site.config({ build: { watch: {} } }))
    try {
      await new Promise((resolve) => watcher.on('event', ({ code }) => code === 'END' && resolve()))
      site.write('src/components/Title.jsx', 'export default () => <b>NEW</b>')
      await expect.poll(() => site.page('a')).toContain('NEW')
    } finally {
      await watcher.close()
    }
  })
})
