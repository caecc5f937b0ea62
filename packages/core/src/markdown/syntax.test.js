import remarkDirective from 'remark-directive'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkMath from 'remark-math'
import { describe, expect, test } from 'vitest'
import { GFM, parsed, render } from '../../../../test/markdown.js'
import { createMarkdownEngine } from './engine.ts'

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
