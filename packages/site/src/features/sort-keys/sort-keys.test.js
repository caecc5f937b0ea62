import { expect, test } from 'vitest'
import { buildSite, md } from '../../../../../test/site.js'

const files = {
  'content/p/a.md': md('title: A\npubDate: 2020-01-01\nmeta: { rank: 1 }\nweight: 0'),
  'content/p/b.md': md('title: B\npubDate: March 1, 2024'),
}
const logOf = async (sortBy, pattern = 'p/*.md') =>
  (await buildSite(files, { collections: { posts: { pattern, sortBy } } })).logged()

test.each([
  ['date', 'pubDate'],
  ['wieght', 'weight'],
  [['titel'], 'title'],
])('sortBy: %j, which no entry has, suggests %j', async (key, known) => {
  expect(await logOf(key)).toMatch(
    new RegExp(`"posts" is sorted by "${key}"[^]*Did you mean "${known}"[^]*1 warning`),
  )
})

test.each([
  ['weight'],
  [['order', 'title']],
  ['meta.rank'],
  ['url'],
  [undefined],
  ['date', 'none/*.md'],
])('sortBy: %j is sound', async (...settings) =>
  expect(await logOf(...settings)).toContain('0 warnings'),
)
