import { describe, expect, test } from 'vitest'
import { buildSite, md } from '../../../../../test/site.js'

describe('leftovers', () => {
  test('that look like sources are named in one warning', async () => {
    const names = ['a.mdx', 'b.liquid', 'config.ts', 'p/p.11tydata.js']
    const files = Object.fromEntries([...names, 'demo.ts'].map((name) => [`content/${name}`, '']))
    const logged = (await buildSite({ ...files, 'content/index.md': '' })).logged()
    expect(logged.match(/(?<=^ +content\/).*/gm)).toEqual(names)
    expect(logged).toMatch(/`ignore`[^]*1 warning/)
  })

  const FOREIGN = {
    'content/a.md': 'One\n\n{% include x.html %}',
    'content/b.md': '{{< figure src="a" >}}',
    'content/c.md': 'Text\n{: .note}',
    'content/d.ejs': '<script entry>go()</script>',
    'content/e.njk.md': '```\n{% raw %}{{ a }}{% endraw %}\n```',
    'content/f.njk.md': '{% block head %}x{% endblock %}',
  }

  test('of syntax are listed in one warning, which can be turned off', async () => {
    const logged = (await buildSite(FOREIGN)).logged()
    expect(logged.match(/(?<=content\/)\S+:\d+/g)).toEqual([
      'a.md:3',
      'b.md:1',
      'c.md:2',
      'd.ejs:1',
      'e.njk.md:2',
      'f.njk.md:1',
    ])
    expect(logged).toContain('1 warning')
    expect((await buildSite(FOREIGN, { leftovers: false })).logged()).toContain('0 warnings')
  })

  test('are not seen in code, comments, maths or prose', async () => {
    const body =
      '`{% a %}` and {:?} and {:>5}, 100{%}\n\n```\n{{< a >}}\n```\n\n    {% b %}\n\n<!-- {% c %} --><code>{: .a}</code>'
    expect((await buildSite({ 'content/a.md': body })).logged()).toContain('0 warnings')
  })

  test('in a permalink or the title of a template point to `computed`', async () => {
    const site = await buildSite({
      'content/a.njk': md('title: "On {{ tag }}"'),
      'content/b.md': md('title: "Why {{ x }} is syntax"'),
      'content/c.md': md('permalink: "/{{ slug }}/"'),
    })
    expect(site.logged()).toMatch(/a\.njk:2[^]*c\.md:2[^]*`computed`[^]*2 warnings/)
  })
})

describe('syntax that an option would run', () => {
  const logOf = async (body, options, name = 'a.md') =>
    (await buildSite({ [`content/${name}`]: body }, options)).logged()
  const SAMPLES = [
    ['::: warning Ice\nStay.\n:::', 'markdown.containers'],
    ['> [!NOTE]\n> Ice', 'markdown.callouts'],
    ['<<< @/a.js{2}', 'markdown.includes'],
    ['<!--@include: ./_a.md-->', 'markdown.includes'],
    ['[[toc]]', '`headings`'],
    ['<script lang="ts" setup>\nimport A from "./A.vue"\n</script>', '.vue file'],
    ["import Boat from '../Boat.jsx'", 'mdx: true'],
    ["import {\n  A,\n  B,\n} from 'kit';", 'mdx: true'],
    ['export const year = 2024', 'mdx: true'],
    ['{/* not for readers */}', 'mdx: true'],
    ['<div class="a" style={ {top: 1} }>', 'mdx: true'],
    ['## Mooring <Pill text="a > b" />', '`components`'],
    ['<Tabs.Item>One</Tabs.Item>', '`components`'],
    ['<Counter @click="go" />', '`components`'],
    ['<FAQ />', '`components`'],
    ['<Code lang="js" />', '`components`'],
    ['<Link to="x">There</Link>', '`components`'],
    ['It gives a Vec<T>.', 'backticks'],
  ]

  test.each(SAMPLES)('is told of with its line: %j', async (syntax, remedy) => {
    for (const name of ['a.md', 'a.njk.md']) {
      const logged = await logOf(md('title: A', `Text.\n\n${syntax}\n`), {}, name)
      expect(logged.match(/(?<=content\/)\S+:\d+/g)).toEqual([`${name}:6`])
      expect(logged).toContain(remedy)
    }
  })

  test('is found on the first line, after a heading, and in a layout', async () => {
    expect(await logOf("import A from 'a'")).toContain('a.md:1')
    expect(await logOf('## Title {#own}')).toMatch(/a\.md:1[^]*markdown\.attributes/)
    const site = await buildSite({ 'content/a.md': '', 'layouts/default.njk': '\n<Nav />' })
    expect(site.logged()).toContain('layouts/default.njk:2')
  })

  test('is not seen in code samples', async () => {
    const body = SAMPLES.flatMap(([syntax]) => [
      `~~~\n${syntax}\n~~~`,
      `\`${syntax.replaceAll('\n', ' ')}\``,
      syntax.replace(/^/gm, '    '),
    ]).join('\n\n')
    expect(await logOf(body)).toContain('0 warnings')
    expect(await logOf(body, {}, 'a.njk.md')).toContain('0 warnings')
  })

  test.each([
    '<TABLE><TR><TD>a<BR/><A NAME="x">b</A></TD></TR></TABLE> <Center>c<Br></Center>',
    'import duties from "abroad" rose.\n\nexport default settings first.',
    '<<<<<<< HEAD\n\n<<< Back\n\nstd:::a and \\<Pill> and <HTTPS://example.com>',
    '<abbr title="a <Pill> x={1}">a</abbr> <!-- <Pill /> -->',
    '<script>\nimport a from "a"\nlet b = "<Pill />"\n</script>',
    '[TOC]\n\n[TOC]: https://example.com',
  ])('is not seen in %j', async (body) => {
    expect(await logOf(body)).toContain('0 warnings')
  })

  test('is not seen in XML, or in what a template replaces', async () => {
    const site = await buildSite({
      'content/search.xml.njk': '<ShortName>A</ShortName>',
      'content/a.njk.md': '<img alt="a" width={{ 1 }}> {{ "<Pill />" }}',
    })
    expect(site.logged()).toContain('0 warnings')
  })

  test('is not told of when its option or a plugin runs it', async () => {
    const body = ':::tip\nA\n:::\n\n```\n:::tip\n```'
    const remarkPlugins = [(await import('remark-directive')).default]
    for (const markdown of [{ containers: true }, { remarkPlugins }]) {
      expect(await logOf(body, { markdown })).toContain('0 warnings')
      expect(await logOf(body, { markdown }, 'a.njk.md')).toContain('0 warnings')
    }
  })
})
