import { describe, expect, test } from 'vitest'
import { renderPage, ROUTES } from '../../../../test/markdown-pages.js'
import { removeAnchors } from './anchors.ts'

describe.each(ROUTES)('%s', (_, route) => {
  const render = (text, more) => renderPage(text, { ...route, anchors: true, ...more })

  test('headings from level 2 link to themselves', async () => {
    const { html, headings } = await render('# A\n> ### *B* & "c"')
    expect(html.match(/<a .*?<\/h3>/g)).toEqual([
      '<a class="anchor" href="#b--c" aria-label="B &amp; &quot;c&quot;"></a></h3>',
    ])
    expect(headings.map(({ text }) => text)).toEqual(['A', 'B & "c"'])
  })

  test('a chosen id is used', async () => {
    expect((await render('## A {.b #c}', { attributes: true })).html).toContain('href="#c"')
  })

  test('raw HTML and the heading of footnotes get none', async () => {
    expect((await render('<h2 id="a">A</h2>\n\nB[^1]\n\n[^1]: C')).html).not.toContain('"anchor"')
  })

  test('they can be taken out again', async () => {
    const [withAnchors, plain] = [await render('## A'), await render('## A', { anchors: false })]
    expect(removeAnchors(withAnchors.html)).toBe(plain.html)
  })
})
