import { pathToFileURL } from 'node:url'
import { evaluate } from '@mdx-js/mdx'
import { parseFragment, serialize } from 'parse5'
import { createElement } from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import * as runtime from 'react/jsx-runtime'
import remarkGfm from 'remark-gfm'
import remarkMath from 'remark-math'
import { describe, expect, test } from 'vitest'
import { createComponentSite } from '../../../../../../test/components.js'

/** Without JSX, so that Node can load it for the reference. */
const KIT = `import { Children, createContext, createElement as h, use } from 'react'
  const Tone = createContext('none')
  export const Box = ({ children, ...rest }) => h('section', rest, children)
  export const Span = ({ children }) => h('span', null, children)
  export const Props = (props) => h('code', null, JSON.stringify(props))
  export const Count = ({ children }) => h('b', null, Children.toArray(children).filter((child) => child.type).map((child) => child.type.name ?? child.type).join())
  export const Each = ({ of, children }) => h('ul', null, of.map((item) => h('li', { key: item }, children(item))))
  export const Titled = ({ title, children }) => h('figure', null, h('figcaption', null, title), children)
  export const Toned = ({ tone, children }) => h(Tone, { value: tone }, children)
  export const Say = () => h('i', null, use(Tone))
  export const List = { Item: ({ children }) => h('dd', null, children) }
  export const Upper = ({ children }) => h('u', null, children.toUpperCase())
  export const answer = 42
  export default function Rule() { return h('hr') }`
const IMPORT =
  "import Rule, { Box, Span, Props, Count, Each, Titled, Toned, Say, List, Upper, answer } from '../kit.js'\n\n"

const SAMPLES = [
  'Plain *text*, `code` and ![a](https://example.com/a.png).\n\n- a\n- b\n\n> q',
  '| a | b |\n| - | - |\n| {1 + 1} | <Span>x</Span> |\n\n~~gone~~',
  '{answer} and {"<b>&"} and {null}{false}{undefined}{0}{[1, 2]}',
  '{/* a comment */}\n\nText {/* inline */} more',
  '{\n  [1, 2].map((n) => <p key={n}>Item {n}</p>)\n}',
  '{answer > 1 ? <Box>yes</Box> : <>no</>}',
  '\\{not code\\} \\<not a tag> &lt; &#123;',
  '```js\nconst a = <b>{c}</b>\nimport x from "y"\n```\n\n`{a}` `<B />`',
  '    indented is *prose*',
  '<Rule />\n\n<Box id="a">one line</Box>',
  '<Box>\n  # Not a comment\n\n  Indented **Markdown**\n\n  - a\n  - b\n</Box>',
  '<Box>\ntext\n</Box>',
  'A <Span>word *here*</Span>, <Span>and</Span> <Span>more</Span>.',
  '<Span>a</Span> <Span>b</Span>',
  '> <Box>\n>   quoted\n> </Box>\n\n- <Span>a</Span>\n- b {answer}',
  '<Props a="x &amp; y" b c={1} d={{ e: [null, true] }} {...{ f: "g" }} h={`t${answer}`} i=\'"\' />',
  '<Props a="one\n  two" />',
  '<Count><Span /><Rule /><Box>x</Box></Count>',
  '<Count>\n  <Span />\n  <Box />\n</Count>',
  '<Each of={["a", "b"]}>{(item) => <Span>{item}!</Span>}</Each>',
  '<Titled title={<em>T</em>}>body</Titled>',
  '<Toned tone="warm">\n\nSay <Say /> in **bold <Say />**\n\n<div><Say /></div>\n\n</Toned>',
  '<List.Item>member</List.Item>',
  '<Upper>a &amp; b</Upper>',
  '<div className="a" style={{ marginTop: 4, opacity: 0.5 }} data-x={1} hidden={false}>\n\n*in*\n\n</div>',
  '<label htmlFor="a">L</label> <input id="a" disabled defaultValue="v" /> <br />',
  '<svg viewBox="0 0 1 1"><path strokeWidth={2} d="M0" /></svg>',
  '<div dangerouslySetInnerHTML={{ __html: "<i>raw</i>" }} />',
  '<details>\n  <summary>More</summary>\n\n  Hidden *text*\n</details>',
  '<>\n  fragment\n</>',
  'export const a = 2, b = a * 2\nexport function twice(n) { return n * 2 }\n\n{twice(b)}',
  '{late}\n\nexport const late = "hoisted"',
  'export const Own = ({ n, children }) => <Box title={n}>{children}</Box>\n\n<Own n="1">\n\n*x*\n\n</Own>',
  'export default ({ children }) => <main>{children}</main>\n\nIn a *layout*',
  'export const value = await Promise.resolve("awaited")\n\n{value}',
  "import * as all from '../kit.js'\n\n<all.Span>{all.answer}</all.Span>",
  "import { useId, useState } from 'react'\nexport const Hooked = () => <b>{useState('state')[0]}</b>\n\n<Hooked />",
  "export { answer as again } from '../kit.js'\n\nAn import is code only at the start.",
  'export const Tag = "mark"\n\n<Tag>dynamic</Tag>',
  '[{answer}](https://example.com) and **{answer}**',
]

/** The two differ in how they spell entities, and in the white space between blocks. */
const normalize = (html) =>
  serialize(parseFragment(html))
    .replace(/<(h\d) id="[^"]*"/g, '<$1')
    .replace(/<link rel="preload"[^>]*>|<!--.*?-->/g, '')
    .replace(/>\n+|\n+(?=<)/g, (match) => match.trim())
    .trim()

describe.each([
  ['the native parser', [], ''],
  ["remark's parser", [remarkMath], '\n\n$x$'],
])('with %s', (_, remarkPlugins, ending) => {
  test('MDX gives what @mdx-js/mdx gives', async () => {
    const sources = SAMPLES.map((sample) => IMPORT + sample + ending)
    const pages = sources.map((source, index) => [`content/${index}.mdx`, source])
    const site = await createComponentSite(
      { 'kit.js': KIT, ...Object.fromEntries(pages) },
      { markdown: { mdx: true, remarkPlugins }, components: undefined },
    ).build()

    for (const [index, source] of sources.entries()) {
      const { default: Content } = await evaluate(source, {
        ...runtime,
        baseUrl: pathToFileURL(site.path('content/a.mdx')),
        remarkPlugins: [remarkGfm, ...remarkPlugins],
      })
      expect
        .soft(normalize(site.page(String(index))), SAMPLES[index])
        .toBe(normalize(renderToStaticMarkup(createElement(Content))))
    }
    expect(site.logged()).toContain('0 warnings')
  })
})
