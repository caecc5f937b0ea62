import { drafts } from 'pagewright'
import { expect, test } from 'vitest'
import { md } from '../../../../test/folder.js'
import { runPlugins } from '../../../../test/plugins.js'

test('drafts', async () => {
  const sources = { 'a.md': md('draft: yes'), 'b.md': md('draft: false'), 'c.md': '' }
  const kept = async (options) => Object.keys((await runPlugins(sources, drafts(options))).files)
  expect([await kept(), await kept(true), await kept({ default: true })]).toEqual([
    ['b.md', 'c.md'],
    ['a.md', 'b.md', 'c.md'],
    ['b.md'],
  ])
})
