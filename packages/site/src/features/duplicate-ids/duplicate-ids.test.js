import { expect, test } from 'vitest'
import { buildSite, md } from '../../../../../test/site.js'

const logOf = async (layout, body = 'Text.\n\n## *Search*', name = 'a.md') =>
  (
    await buildSite({
      'layouts/default.njk': layout,
      [`content/${name}`]: md('title: Search', body),
    })
  ).logged()

test.each([
  '<input id="search">{{ content }}',
  '{{ content }}<input id=search>',
  '<h1 id="{{ title | lower }}"></h1>{{ content | replace("Text", "Words") | safe }}',
])('a heading with an id of the layout %j is told of, with its line', async (layout) => {
  expect(await logOf(layout)).toMatch(
    /a\.md:6: The heading "Search" has the id "search"[^]*1 warning/,
  )
})

test('so is a heading of a template', async () => {
  const logged = await logOf('<p id="a">{{ content }}', '<h2 id="a">A</h2>', 'a.njk')
  expect(logged).toMatch(/a\.njk:4[^]*1 warning/)
})

test.each([
  '<input id="search-box" data-id="search">{{ content }}',
  '<!-- <p id="search"> --><script>` id="search"`</script>{{ content }}',
  '<template><p id="search"></template>{{ content }}',
  '<input id="search">',
])('the layout %j is sound', async (layout) => {
  expect(await logOf(layout)).toContain('0 warnings')
})
