import spec from 'commonmark-spec'
import { Parser } from 'htmlparser2'
import rehypeKatex from 'rehype-katex'
import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkMath from 'remark-math'
import { describe, expect, test } from 'vitest'
import { createFolder } from '../../../test/folder.js'
import { createMarkdownEngine } from '../src/markdown/engine.ts'
import { plainDocument } from '../src/source/document.ts'

const render = async (engine, text) => engine.render(text, plainDocument(text, '/a.md'))
const routes = {
  native: await createMarkdownEngine({}),
  'remark plugin': await createMarkdownEngine({ remarkPlugins: [() => () => {}] }),
  'rehype plugin': await createMarkdownEngine({ rehypePlugins: [() => () => {}] }),
  remark: await createMarkdownEngine({ parser: 'remark' }),
}

/** What a browser would make of it: `&gt;` and `>`, or `a=""` and `a`, are the same HTML. */
function parsed(html) {
  let result = ''
  const handler = {
    onopentag: (name, attributes) => (result += `«${name} ${JSON.stringify(attributes)}»`),
    onclosetag: (name) => (result += `«/${name}»`),
    ontext: (text) => (result += text),
    oncomment: (text) => (result += `«!${text}»`),
  }
  new Parser(handler).end(html)
  return result.trimEnd()
}

const GFM = {
  table: '| a | b | c |\n| :- | :-: | -: |\n| 1 | `x\\|y` | *z* |\n| short |',
  'table without a body': '| a |\n| - |',
  strikethrough: '~~two~~ ~one~ ~~~three~~~',
  tasks: '- [x] done\n- [ ] open\n\n1. [ ] loose\n\n   more',
  autolinks: 'www.example.com, https://example.com/a_(b). me@example.com <https://x.y>',
  footnotes: 'One[^a] and again[^a], two[^b].\n\n[^a]: First.\n[^b]: Second\n\n    goes on.',
  headings:
    '# Same\n## Same\n### *Café* & `<b>` 한글\n#### !!!\n##### A <em>raw</em> one\nSetext\n===',
  'raw headings and cells':
    '<h2>Raw</h2>\n\n## Own\n\n<table><tr><td style="text-align: left">x</td></tr></table>',
  'code with a language and more': '```js {1} title="a"\n<b>&\n```',
  'a rule at the top': '---\ntext\n---\n',
}

/** Found by comparing the routes on random input. The spec's examples and the samples above have none. */
const KNOWN_DIFFERENCES = [
  ['_|_😀', 'satteri counts an emoji as punctuation, as the spec does. remark sees half of it.'],
  ['😀www.example.com', 'For the same reason, only satteri starts an autolink after an emoji.'],
  [
    '[é me@example.com éa@example.com',
    'After an open bracket, only remark finds an address that follows a letter such as é.',
  ],
  [
    'http://a.b_a@example.com]',
    'Where a host is not valid, they disagree on where the e-mail address starts.',
  ],
  ['*a>\\**é', 'They differ on whether a star after an escaped star can close emphasis.'],
  ['    code\n\n1. ', 'After indented code, remark does not let an empty item start a list.'],
  ['1. <!--\n\n', 'remark keeps one more blank line in an unclosed comment that ends a list.'],
]

describe.each(['native', 'remark plugin', 'rehype plugin'])(
  'the %s route agrees with remark',
  (route) => {
    async function differing(samples) {
      const names = []
      for (const [name, text] of samples) {
        const [ours, theirs] = [
          await render(routes[route], text),
          await render(routes.remark, text),
        ]
        const isSame =
          parsed(ours.html) === parsed(theirs.html) &&
          JSON.stringify(ours.headings) === JSON.stringify(theirs.headings)
        if (!isSame) names.push(String(name))
      }
      return names
    }

    test('on the examples of the CommonMark spec', async () => {
      expect(spec.tests.length).toBeGreaterThan(600)
      const samples = spec.tests.map(({ number, markdown }) => [
        number,
        markdown.replaceAll('→', '\t'),
      ])
      expect(await differing(samples)).toEqual([])
    })

    test.each(KNOWN_DIFFERENCES)('but for %j: %s', async (text) => {
      expect(await differing([[text, text]])).toEqual([text])
    })

    test('on GFM', async () => {
      expect(await differing(Object.entries(GFM))).toEqual([])
    })
  },
)

test("headings get GitHub's ids, and cells `align`", async () => {
  const { headings } = await render(routes.native, GFM.headings)
  expect(headings.map(({ id }) => id)).toEqual([
    'same',
    'same-1',
    'café--b-한글',
    '',
    'a-raw-one',
    'setext',
  ])
  expect(headings[2]).toEqual({ depth: 3, id: 'café--b-한글', text: 'Café & <b> 한글' })
  expect((await render(routes.native, GFM.table)).html).toContain('<td align="center">')
})

test('asynchronous plugins are waited for, and see the file', async () => {
  const sign = () => async (tree, file) => {
    await new Promise((resolve) => setTimeout(resolve))
    tree.children.push({ type: 'text', value: file.basename })
  }
  const engine = await createMarkdownEngine({
    remarkPlugins: [sign],
    rehypePlugins: [() => sign()],
  })
  expect((await render(engine, 'x')).html).toBe('<p>x</p>\na.mda.md\n')
})

test('maths reaches rehype plugins', async () => {
  const engine = await createMarkdownEngine({
    remarkPlugins: [remarkMath],
    rehypePlugins: [rehypeKatex],
  })
  expect((await render(engine, '$a_1 * b_2$ ~~old~~')).html).toMatch(/class="katex"[^]*<del>old/)
})

test("a plugin's fault has its place in the file", async () => {
  const refuse = () => (tree, file) => file.fail('No lists.', tree.children[1])
  const engine = await createMarkdownEngine({ remarkPlugins: [refuse] })
  const document = { ...plainDocument('---\na: 1\n---\nx\n\n- y', '/a.md'), body: 'x\n\n- y' }
  expect(() => engine.render(document.body, document)).toThrow(
    expect.objectContaining({ code: 'markdown_failed', file: '/a.md', line: 6 }),
  )
})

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

describe('plugins that add syntax', () => {
  /** `%` is a token of its own, which the tree has no node for. */
  function percent() {
    return function () {
      const tokenize = (effects, ok) => (code) => {
        effects.enter('percent')
        effects.consume(code)
        effects.exit('percent')
        return ok
      }
      this.data('micromarkExtensions', [
        ...(this.data('micromarkExtensions') ?? []),
        { text: { 37: { tokenize } } },
      ])
    }
  }
  const showDirectives = () => (tree) => {
    const names = JSON.stringify(tree).match(/\w+Directive|"name":"\w+"/g) ?? []
    tree.children.push({ type: 'text', value: names.join() })
  }
  const SAMPLES = [
    ...Object.values(GFM),
    '$a<b$ and $$c$$, \\$5 or $6\n\n$$ meta\nd * e\n$$\n\n> $$\n> f\n\n# $g$\n\n`$h$`',
    ':a[b]{#c} at 10:30\n\n::d\n\n:::e\nf\n:::\n\n:::g:',
    '+++\na = 1\n+++\n',
    '50% of *this*',
  ]

  test.each([
    ['remark-gfm', [remarkGfm]],
    ['remark-gfm without single tildes', [[remarkGfm, { singleTilde: false }]]],
    ['remark-math', [remarkMath]],
    ['remark-math without single dollars', [[remarkMath, { singleDollarTextMath: false }]]],
    ['remark-math, turned off', [[remarkMath, false]]],
    ['remark-math and a plugin for trees', [remarkMath, () => () => {}]],
    ['remark-math in a preset', [{ plugins: [remarkMath] }]],
    ['remark-frontmatter', [[remarkFrontmatter, ['yaml', 'toml']]]],
    ['remark-directive', [remarkDirective, showDirectives]],
    ['an unknown extension', [percent()]],
  ])("give remark's result: %s", async (_, remarkPlugins) => {
    const theirs = await createMarkdownEngine({ remarkPlugins, parser: 'remark' })
    for (const rehypePlugins of [[], [() => () => {}]]) {
      const ours = await createMarkdownEngine({ remarkPlugins, rehypePlugins })
      for (const text of SAMPLES) {
        expect(parsed((await render(ours, text)).html), text).toBe(
          parsed((await render(theirs, text)).html),
        )
      }
    }
  })

  test.each([
    [[remarkGfm, remarkMath, remarkFrontmatter], 'a: $b$', true],
    [[remarkDirective], 'a: b', true],
    [[remarkDirective], ':a', false],
    [[percent()], 'a', true],
    [[percent()], '%', false],
  ])(
    'leave to the native parser what they cannot change: %#',
    async (remarkPlugins, text, isNative) => {
      // The parsers differ on the first paragraph.
      const { html } = await render(
        await createMarkdownEngine({ remarkPlugins }),
        `😀www.example.com\n\n${text}`,
      )
      expect(html.includes('<a ')).toBe(isNative)
    },
  )
})
