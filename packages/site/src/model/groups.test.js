import { expect, test } from 'vitest'
import { bare, buildSite, md } from '../../../../test/site.js'

test('groups agree with the pages of groupBy', async () => {
  const site = await buildSite(
    {
      ...bare,
      'content/p/a.md': md('tags: [Trees, C#]'),
      'content/p/b.md': md('tags: trees'),
      'content/tags.njk': md('paginate: { collection: posts, groupBy: tags }'),
      'content/index.njk': `{% for g in collections.posts | groups('tags') %}{{ url('/tags/' + g.slug) }} {{ g.name }} {{ g.items.length }};{% endfor %}`,
    },
    { collections: { posts: 'p/*' } },
  )
  expect(site.page('index.html')).toBe('/tags/c-sharp/ C# 1;/tags/trees/ Trees 2;')
})
