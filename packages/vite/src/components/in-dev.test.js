import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createComponentSite } from '../../../../test/components.js'

describe.each([
  ['its own page', '/a/'],
  ['a template that shows it', '/list/'],
])('a post is saved while %s is being made', (_, path) => {
  /** Gives the answer that was under way, which a component has held up until after the save. */
  async function saveMidway() {
    const site = createComponentSite({
      'src/components/Slow.jsx': 'await globalThis.holdUp()\nexport default () => <hr />',
      'content/a.md': 'BEFORE\n\n<Slow />',
      'content/list.njk': "{{ render('a.md') }}",
    })
    const { server, text: get } = await site.dev()
    onTestFinished(() => vi.unstubAllGlobals())
    const held = new Promise((reached) => vi.stubGlobal('holdUp', () => new Promise(reached)))
    const answer = get(path)
    const release = await held

    const send = vi.spyOn(server.ws, 'send')
    site.write('content/a.md', 'AFTER\n\n<Slow />')
    await expect.poll(() => send.mock.calls.map(([name]) => name)).toContain('pagewright:update')
    release()
    return { get, answer: await answer }
  }

  test('the next answer has the new text', async () => {
    const { get } = await saveMidway()
    expect(await get(path)).toContain('AFTER')
  })

  test('a browser that was still loading is told to ask again', async () => {
    const { get, answer } = await saveMidway()
    const isCurrent = async (page) => {
      const [, id] = /data-pagewright="([^"]+)"/.exec(page)
      return JSON.parse(await get(`/@pagewright/baseline?id=${id}`)).isCurrent
    }
    expect(await isCurrent(answer)).toBe(false)
    expect(await isCurrent(await get(path))).toBe(true)
  })
})
