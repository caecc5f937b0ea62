import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { bare, buildSite, createSite, failureOf, md } from '../../../test/site.js'

describe('drafts', () => {
  test('are also `published: false`, and files of any type', async () => {
    const site = await buildSite({
      'content/a.md': md('published: false'),
      'content/b.md': md('published: "no"'),
      'content/c.mdx': md('draft: true'),
      'content/d.txt': '+++\ndraft = true\n+++\n',
      'content/e.liquid': Buffer.from(`\uFEFF${md('draft: true')}`, 'utf16le'),
      'content/dated.md': md('published: 2020-01-01'),
      'content/config.yaml': '---\ndraft: true\n',
    })
    expect(site.outputs()).toEqual(['config.yaml', 'dated/index.html'])
  })

  test('keep the files in their folders, unless something published uses them', async () => {
    const site = createSite({
      'content/plan/index.md': md('draft: true', '![](secret.png)'),
      'content/plan/secret.png': '',
      'content/plan/deep/secret.pdf': '',
      'content/plan/shown.png': '',
      'content/plan/cover.png': '',
      'content/plan/open/index.md': '',
      'content/plan/open/own.png': '',
      'content/a.md': md('cover: ./plan/cover.png', '![](plan/shown.png)'),
    })
    expect((await site.build()).outputs()).toEqual([
      'a/index.html',
      'plan/cover.png',
      'plan/open/index.html',
      'plan/open/own.png',
      'plan/shown.png',
    ])
    expect((await (await site.dev()).get('/plan/secret.png')).status).toBe(200)
  })

  test.each([
    ['a.md', '---\nA line of prose\n\ndraft: true\n---\nSecret'],
    ['a.md', '---\nA line of prose\n\ndraft: true\n\nSecret'],
    ['a.md', '---yml2\ndraft: true\n---\nSecret'],
    ['a.mdx', '---\ntitle: [\ndraft: true\n---\nSecret'],
  ])('with broken front matter are errors: %s %j', async (name, text) => {
    expect(await failureOf({ [`content/${name}`]: text })).toMatch(/content\/a\.mdx?:\d/)
  })

  test('are not found in a sample between two rules', async () => {
    const site = await buildSite({
      'content/a.md': '---\n\nWrite\n\n```\ndraft: true\n```\n\n---\n',
    })
    expect(site.page('a')).toContain('draft: true')
  })
})

describe('schedule', () => {
  const files = {
    'content/future.md': md('date: 2999-01-01'),
    'content/queued.md': md('date: 2001-01-01\npublishDate: 2999-01-01'),
    'content/expired.md': md('expiryDate: 2010-01-01'),
    'content/event.md': md('date: 2999-01-01\npublishDate: 2001-01-01'),
  }

  test('holds back what is to come and what has passed', async () => {
    expect((await buildSite(files, { schedule: true })).outputs()).toEqual(['event/index.html'])
  })

  test('takes the time from SOURCE_DATE_EPOCH', async () => {
    onTestFinished(() => vi.unstubAllEnvs())
    vi.stubEnv('SOURCE_DATE_EPOCH', '946684800')
    expect((await buildSite(files, { schedule: true })).outputs()).toEqual(['expired/index.html'])
  })

  test('is pointed to, unless it is turned off', async () => {
    const site = await buildSite(files)
    expect(site.outputs()).toHaveLength(4)
    expect(site.logged()).toMatch(/expired\.md:2[^]*schedule: true[^]*queued\.md:3[^]*2 warnings/)
    expect((await buildSite(files, { schedule: false })).logged()).toContain('0 warnings')
  })
})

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

describe('an underscore', () => {
  const files = { ...bare, 'content/_posts/2020-01-02-a.md': 'A', 'content/_posts/_part.md': '' }

  test('hides no source that a collection with a permalink spells out', async () => {
    const collections = { posts: { pattern: '_posts/*.md', permalink: '/:year/:stem/' } }
    expect((await buildSite(files, { collections })).outputs()).toEqual(['2020/a/index.html'])
  })

  test('that hides every source is a warning', async () => {
    expect((await buildSite(files)).logged()).toMatch(/No page was made[^]*_posts\/\*\.md/)
  })
})
