import { layouts } from 'pagewright'
import { describe, expect, test } from 'vitest'
import { md } from '../../../../test/folder.js'
import { runPlugins } from '../../../../test/plugins.js'

describe('layouts', () => {
  test('Nunjucks by default, nested, with filters', async () => {
    const { texts } = await runPlugins(
      {
        'a.html': md('title: <A>\nlayout: post.njk', '<p>a</p>'),
        'b.html': 'b',
        'c.html': md('layout: false', 'c'),
        'd.css': 'd',
        '/layouts/post.njk': '---\nlayout: default\n---\n{{ title | shout }}{{ contents }}',
        '/layouts/default.njk': '{{ name }}[{{ content }}]',
      },
      layouts({ engineOptions: { filters: { shout: (text) => `${text}!` } } }),
      { name: 'S' },
    )
    expect(texts).toEqual({
      'a.html': 'S[&lt;A&gt;!<p>a</p>\n]',
      'b.html': 'S[b]',
      'c.html': 'c',
      'd.css': 'd',
    })
  })

  test('any jstransformer, with a directory and a default', async () => {
    const plugin = layouts({
      transform: 'handlebars',
      directory: 'views',
      default: 'page',
      pattern: '*.html',
    })
    expect(
      (await runPlugins({ 'a.html': '<i>', '/views/page.hbs': '[{{{contents}}}]' }, plugin)).texts,
    ).toEqual({ 'a.html': '[<i>]' })
    await expect(runPlugins({ 'a.html': md('layout: gone') }, plugin)).rejects.toMatchObject({
      code: 'template_not_found',
      line: 2,
    })
  })
})
