import { collections, markdown, permalinks } from 'pagewright'
import { describe, expect, test } from 'vitest'
import { md } from '../../../../test/folder.js'
import { runPlugins } from '../../../../test/plugins.js'

describe('collections', () => {
  const sources = {
    'a.md': md('title: A\ndate: 2024-02-01\nrank: { n: 10 }'),
    'b.md': md('title: B\ndate: 2024-01-01\nrank: { n: 9 }\ncollection: [extra, __proto__]'),
    'c.md': md('title: C'),
    'd.md': md('title: D\ndate: 2024-02-01'),
    '/about.yaml': 'name: From YAML',
    '/about.json': '{ "name": "From JSON" }',
  }
  const order = async (settings) =>
    (await runPlugins(sources, collections({ all: { pattern: '*.md', ...settings } }))).metadata.all
      .map(({ title }) => title)
      .join('')

  test.each([
    [{}, 'BADC'],
    [{ reverse: true }, 'ADBC'],
    [{ sortBy: 'rank.n' }, 'BACD'],
    [{ sortBy: (a, b) => b.title.localeCompare(a.title) }, 'DCBA'],
    [{ filter: ({ title }) => title !== 'B', limit: 2 }, 'AD'],
  ])('order by %j', async (settings, expected) => expect(await order(settings)).toBe(expected))

  test('neighbours, front matter, metadata, and a path that follows the file', async () => {
    const settings = {
      all: { pattern: '*.md', metadata: 'about.yaml' },
      quiet: { pattern: 'a.md', refer: false, metadata: 'about.json' },
      extra: { metadata: { name: 'Given' } },
    }
    const { files, metadata } = await runPlugins(sources, [
      collections(settings),
      collections(settings),
      markdown(),
      permalinks(),
    ])
    const a = files['a/index.html']
    expect([a.previous.title, a.next.title, Object.keys(a.neighbors), a.path]).toEqual([
      'B',
      'D',
      ['all'],
      'a/index.html',
    ])
    expect(
      Object.entries(metadata.collections).map(([name, list]) => [
        name,
        list.length,
        list.metadata?.name,
      ]),
    ).toEqual([
      ['all', 4, 'From YAML'],
      ['quiet', 1, 'From JSON'],
      ['extra', 1, 'Given'],
      ['__proto__', 1, undefined],
    ])
  })
})
