import { markdown } from 'pagewright'
import { expect, test } from 'vitest'
import { md } from '../../../../test/folder.js'
import { runPlugins } from '../../../../test/plugins.js'

test('markdown: keys and globalRefs', async () => {
  const { files, texts, metadata } = await runPlugins(
    {
      'a.md': md('summary: "*s*"\nfaq: [{ answer: "[home]" }]', '[home] [own]\n\n[own]: /mine'),
      'b.txt': '*b*',
    },
    markdown({
      keys: { files: ['summary', 'faq.*.answer'], global: ['motto'] },
      globalRefs: 'links',
    }),
    {
      motto: '**m**',
      links: { home: 'https://example.com', own: { href: '/theirs', title: 'T' } },
    },
  )
  expect(texts).toEqual({
    'a.html': '<p><a href="https://example.com">home</a> <a href="/mine">own</a></p>',
    'b.txt': '*b*',
  })
  expect([files['a.html'].summary, files['a.html'].faq[0].answer, metadata.motto]).toEqual([
    '<p><em>s</em></p>\n',
    '<p><a href="https://example.com">home</a></p>\n',
    '<p><strong>m</strong></p>\n',
  ])
})
