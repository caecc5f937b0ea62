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
