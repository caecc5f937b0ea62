import { Parser } from 'htmlparser2'
import { createMarkdownEngine } from '../packages/core/src/markdown/engine.ts'
import { plainDocument } from '../packages/core/src/source/document.ts'

export const render = async (engine, text) => engine.render(text, plainDocument(text, '/a.md'))
export const routes = {
  native: await createMarkdownEngine({}),
  'remark plugin': await createMarkdownEngine({ remarkPlugins: [() => () => {}] }),
  'rehype plugin': await createMarkdownEngine({ rehypePlugins: [() => () => {}] }),
  remark: await createMarkdownEngine({ parser: 'remark' }),
}

/** What a browser would make of it: `&gt;` and `>`, or `a=""` and `a`, are the same HTML. */
export function parsed(html) {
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

export const GFM = {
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
