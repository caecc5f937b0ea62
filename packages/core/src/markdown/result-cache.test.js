import { describe, expect, test } from 'vitest'
import { createFolder } from '../../../../test/folder.js'
import { render } from '../../../../test/markdown.js'
import { createMarkdownEngine } from './engine.ts'

describe('the cache on disk', () => {
  const texts = Array.from({ length: 20 }, (_, index) => `text ${index}`)
  function setUp() {
    const folder = createFolder()
    const state = { calls: 0, word: 'one' }
    const stamp = () => (tree) => {
      state.calls++
      tree.children.push({ type: 'text', value: state.word })
    }
    async function renderAll(options = {}) {
      state.calls = 0
      const engine = await createMarkdownEngine(
        { parser: 'remark', rehypePlugins: [[stamp, options]] },
        { directory: folder.root, version: () => '1' },
      )
      const results = []
      for (const text of texts) results.push((await render(engine, text)).html)
      engine.finish()
      return results
    }
    return { folder, state, renderAll }
  }

  test('spares a second run all but its spot checks', async () => {
    const { state, renderAll } = setUp()
    const first = await renderAll()
    expect(await renderAll()).toEqual(first)
    expect(state.calls).toBe(5)
    await renderAll({ other: true })
    expect(state.calls).toBe(20)
  })

  test('is dropped when a plugin behaves differently for no visible reason', async () => {
    const { state, renderAll } = setUp()
    await renderAll()
    state.word = 'two'
    expect((await renderAll()).filter((html) => html.includes('two'))).toHaveLength(20)
  })

  test('is not believed when damaged', async () => {
    const { folder, renderAll } = setUp()
    const first = await renderAll()
    folder.write('markdown', folder.read('markdown').replace('text 19', 'text 91'))
    expect(await renderAll()).toEqual(first)
  })
})
