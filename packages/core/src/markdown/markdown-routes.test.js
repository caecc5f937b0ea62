import spec from 'commonmark-spec'
import rehypeKatex from 'rehype-katex'
import remarkMath from 'remark-math'
import { describe, expect, test } from 'vitest'
import { GFM, parsed, render, routes } from '../../../../test/markdown.js'
import { plainDocument } from '../source/document.ts'
import { createMarkdownEngine } from './engine.ts'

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
