import { expect, test } from 'vitest'
import { render } from '../../../../test/markdown.js'
import { createMarkdownEngine } from './engine.ts'

test.each([{}, { parser: 'remark' }])('Markdown goes on after <Textarea />: %j', async (route) => {
  const engine = await createMarkdownEngine({ ...route, containers: true })
  engine.keepCapitalizedTags()
  for (const tag of ['<Textarea rows="2" />', '<Script\n  src="a>b"\n/>']) {
    const { html } = await render(engine, `${tag}\n\n::: tip\n*After*\n:::\n\n~~~\n<Pre />\n~~~`)
    expect(html).toContain(tag.split(/\s/, 1)[0])
    expect(html).toMatch(/markdown-alert-tip[^]*<em>After<\/em>[^]*<code>&lt;Pre \//)
    expect(html).not.toContain('pagewright')
  }
})
