import { describe, expect, test } from 'vitest'
import { renderPage, ROUTES } from '../../../../test/markdown-pages.js'

describe.each(ROUTES)('%s', (_, route) => {
  async function idsOf(texts, options) {
    const markdown = texts.map((text) => `## ${text}\n`).join('')
    return (await renderPage(markdown, { ...route, ...options })).headings.map(({ id }) => id)
  }

  test("VitePress's", async () => {
    const texts = ['`server.host`', '2 Café', "What's `a_b`?", 'A – B', '潮、汐', 'A', 'a', 'A 1']
    const ids = ['server-host', '_2-cafe', 'what-s-a-b', 'a-–-b', '潮、汐', 'a', 'a-1', 'a-1-1']
    expect(await idsOf(texts, { headingIds: 'vitepress' })).toEqual(ids)
  })

  test("a function's are made unique, and escaped", async () => {
    const { html } = await renderPage('## a\n## a', { ...route, headingIds: (text) => `"${text}` })
    expect(html).toBe('<h2 id="&quot;a">a</h2><h2 id="&quot;a-1">a</h2>')
  })

  test('a function must give a string', async () => {
    await expect(idsOf(['a'], { headingIds() {} })).rejects.toThrow(
      'gave undefined for the heading "a"',
    )
  })

  test('{#id} needs no space before it, in a heading only', async () => {
    const options = { ...route, attributes: true }
    const { html } = await renderPage('## 潮（しお）{#tide}\n## a{b=c}\n## d\\{#e}\nf{#g}', options)
    expect(html).toBe(
      '<h2 id="tide">潮（しお）</h2><h2 id="abc">a{b=c}</h2><h2 id="de">d{#e}</h2><p>f{#g}</p>',
    )
  })
})
