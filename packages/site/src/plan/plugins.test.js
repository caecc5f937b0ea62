import defaultValues from '@metalsmith/default-values'
import permalinks from '@metalsmith/permalinks'
import { describe, expect, test } from 'vitest'
import { bare, buildSite, failureOf, md } from '../../../../test/site.js'

describe("Metalsmith's plugins", () => {
  const text = (value) => Buffer.from(value)
  const files = {
    ...bare,
    'content/a.md': md('title: A'),
    'content/b.md': md('title: B'),
    'content/c.md': md('title: C'),
    'content/list.njk': '{% for p in collections.all %}{{ p.url }} {% endfor %}',
  }

  test('add, rename and delete in each slot', async () => {
    const move = (all, from, to) => {
      all[to] = all[from]
      delete all[from]
    }
    const site = await buildSite(files, {
      collections: { all: '*.md' },
      links: { check: 'error' },
      plugins: {
        beforeMarkdown: [
          (all) => move(all, 'a.md', 'z.md'),
          (all) => void (all['new.md'] = { contents: text('[b](b.md)') }),
          (all) => void (all['hidden.md'] = { contents: text(''), draft: true }),
        ],
        beforeLayouts: [
          (all) => void delete all['c/index.html'],
          (all) => move(all, 'b/index.html', 'moved.html'),
          (all, pipeline) =>
            void (all['count.html'] = {
              contents: text(`{{ ${pipeline.metadata().collections.all.length} }}`),
              layout: 'default',
            }),
        ],
        afterLayouts: [
          (all) =>
            void (all['z/index.html'].contents = text(
              String(all['z/index.html'].contents).toUpperCase(),
            )),
          (all) => void (all['n.txt'] = { contents: text(Object.keys(all).length.toString()) }),
        ],
      },
    })
    expect(
      Object.fromEntries(site.outputs().map((path) => [path, site.page(path).trim()])),
    ).toEqual({
      'count.html': '{{ 4 }}',
      'list/index.html': '/moved.html /new/ /z/',
      'moved.html': '<p>Body.</p>',
      'n.txt': '5',
      'new/index.html': '<p><a href="/moved.html">b</a></p>',
      'z/index.html': '<P>BODY.</P>',
    })
  })

  test('as published', async () => {
    const plugins = {
      beforeMarkdown: [defaultValues({ defaults: { size: (file) => file.stats.size } })],
      beforeLayouts: [permalinks({ match: 'a/index.html', pattern: 'x/:title' })],
    }
    const site = await buildSite(
      { 'content/a.md': md('title: Hi'), 'layouts/default.njk': '{{ size }} {{ page.url }}' },
      { plugins },
    )
    expect(site.page('x/hi')).toBe('24 /x/hi/')
  })

  test('see the pages of routes after layouts', async () => {
    const seen = []
    const pages = (site) => site.get('/r/:id', (_, response) => response.send('r'))
    await buildSite(
      { 'content/a.md': '[](/r/1/)' },
      { pages, plugins: { afterLayouts: [(all) => void seen.push(...Object.keys(all))] } },
    )
    expect(seen).toEqual(['a/index.html', 'r/1/index.html'])
  })

  test('are named in their faults', async () => {
    function minify(_files, _pipeline, done) {
      done(new Error('boom'))
    }
    expect(await failureOf(files, { plugins: { afterLayouts: [() => {}, minify] } })).toContain(
      '"minify" (plugins.afterLayouts[1]) failed: boom',
    )
  })
})

test('plugins see the collections that a pattern gives, and templates see only what was written', async () => {
  const linksets = [{ match: { collection: 'notes' }, pattern: 'journal/:title' }]
  const site = await buildSite(
    {
      'layouts/default.njk': '{{ collection | json }} {{ collections.notes.length }}',
      'content/notes/a.md': md('title: Kelp'),
      'content/notes/b.md': md('title: Reed\ncollection: best'),
    },
    {
      metadata: { collection: 'shared' },
      collections: { notes: 'notes/*.md' },
      plugins: { beforeLayouts: [permalinks({ linksets })] },
    },
  )
  expect([site.page('journal/kelp'), site.page('journal/reed')]).toEqual(['"shared" 2', '"best" 2'])
})
