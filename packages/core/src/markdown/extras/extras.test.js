import { describe, expect, test } from 'vitest'
import { render, routes } from '../../../../../test/markdown.js'
import { createMarkdownEngine } from '../engine.ts'

describe('callouts, attributes and typography', () => {
  const extras = { callouts: true, attributes: true, typography: true }
  const title = (text) => `<p class="markdown-alert-title">${text}</p>`
  const alert = (kind, inside) =>
    `<div class="markdown-alert markdown-alert-${kind}" role="note">${inside}</div>`
  const SAMPLES = {
    '> [!NOTE]\n> One\n>\n> Two': alert('note', `${title('Note')}<p>One</p><p>Two</p>`),
    '> [!tip] Try *this*  \n> *Now*': alert(
      'tip',
      `${title('Try <em>this</em>')}<p><em>Now</em></p>`,
    ),
    '> [!CAUTION]\n> - a': alert('caution', `${title('Caution')}<ul><li>a</li></ul>`),
    '> \\[!NOTE]\n\n> [!OTHER]':
      '<blockquote><p>[!NOTE]</p></blockquote><blockquote><p>[!OTHER]</p></blockquote>',
    '# B\n\n## A {#b .c.d}': '<h1 id="b-1">B</h1><h2 id="b" class="c d">A</h2>',
    '[a](b){.c target=_blank} ![d](e){width="1 2"}':
      '<p><a href="b" class="c" target="_blank">a</a> <img src="e" alt="d" width="1 2"></p>',
    'Text\n{: .lead}': '<p class="lead">Text</p>',
    '- a {.b}\n  - c\n\n{#list}': '<ul id="list"><li class="b">a<ul><li>c</li></ul></li></ul>',
    'A set {a, b} or \\{.c}\n\n`x {.y}`': '<p>A set {a, b} or {.c}</p><p><code>x {.y}</code></p>',
    [`"It's '*so*'," in the '90s -- or 1--2 --- or... "\`a\`'s"`]:
      '<p>“It’s ‘<em>so</em>’,” in the ’90s – or 1–2 — or… “<code>a</code>’s”</p>',
    'Use --force, \\"a\\", &quot;b&quot;, <kbd>"c"</kbd>, http://a.bc/d--e':
      '<p>Use --force, "a", "b", <kbd>"c"</kbd>, <a href="http://a.bc/d--e">http://a.bc/d--e</a></p>',
    '## A -- "b"': '<h2 id="a----b">A – “b”</h2>',
    '```\n"a" -- {.b}\n```': '<pre><code>"a" -- {.b}</code></pre>',
  }

  test.each([{}, { remarkPlugins: [() => () => {}] }, { parser: 'remark' }])(
    'are the same with %j',
    async (route) => {
      const engine = await createMarkdownEngine({ ...extras, ...route })
      for (const [text, expected] of Object.entries(SAMPLES)) {
        expect
          .soft((await render(engine, text)).html.replaceAll('\n', '').replaceAll('&quot;', '"'))
          .toBe(expected)
      }
    },
  )

  test('are off unless asked for', async () => {
    expect((await render(routes.native, '> [!NOTE] -- {.a}')).html).toContain(
      '<p>[!NOTE] -- {.a}</p>',
    )
  })
})

test.each([
  '<Code lang="js" />',
  'A <Math tex="a > b"/> b',
  '<Code\n  a="b"\n/>',
  '<!-- <code> -->',
  '<script>"<pre>"</script>',
  '<abbr title="<code>">a</abbr>',
  'A <CODE>"kept"</CODE> b',
])('typography goes on after %j', async (tag) => {
  const { html } = await render(
    await createMarkdownEngine({ typography: true }),
    `${tag}\n\n"After"`,
  )
  expect(html).toContain('“After”')
  expect(html).not.toContain('“kept”')
})
