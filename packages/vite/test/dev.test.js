import fs from 'node:fs'
import { get as request } from 'node:http'
import { describe, expect, test } from 'vitest'
import { bare, createSite, html, md } from '../../../test/site.js'

describe.each(['dev', 'preview'])('%s', (command) => {
  const start = async (files, vite) => {
    const site = createSite(files, {}, { base: '/sub/', ...vite })
    return command === 'dev' ? site.dev() : (await site.build()).preview()
  }
  const pages = {
    'content/a.md': 'PAGE',
    'content/50% é.md': 'ODD',
    'content/404.md': 'LOST',
    'content/f.txt': 'FILE',
    'public/docs/index.html': 'DOCS',
  }

  test('answers as a static host would', async () => {
    const { get } = await start(pages)
    const answers = [
      '/sub/a/',
      '/sub/a/index.html',
      '/sub/50%25%20%C3%A9/',
      '/sub/f.txt',
      '/sub/docs/',
      '/sub/gone/',
      '/sub/',
      '/sub/gone.png',
      '/sub/%E0%A4%A',
    ]
    const summary = async (path) =>
      get(path).then(({ status, text }) => `${status} ${/PAGE|ODD|LOST|FILE|DOCS/.exec(text)}`)
    expect(await Promise.all(answers.map(summary))).toEqual([
      '200 PAGE',
      '200 PAGE',
      '200 ODD',
      '200 FILE',
      '200 DOCS',
      ...Array(4).fill('404 LOST'),
    ])
    expect((await get('/sub/a?x=1')).headers.get('location')).toBe('/sub/a/?x=1')
  })

  test("leaves unknown addresses to the app's fallback, if it has one", async () => {
    const files = { ...pages, 'index.html': html('APP') }
    const spa = await start(files)
    expect([await spa.text('/sub/settings/me'), await spa.text('/sub/a/')].join()).toMatch(
      /APP[^]*PAGE/,
    )
    const mpa = await start(files, { appType: 'mpa' })
    expect([await mpa.text('/sub/'), await mpa.text('/sub/settings/me')].join()).toMatch(
      /APP[^]*LOST/,
    )
  })
})

test('serves drafts, and nothing else that the site would not publish', async () => {
  const secrets = {
    'content/_notes.md': 'SECRET',
    'content/_dir/a.txt': 'SECRET',
    'content/.env': 'SECRET',
    'content/raw.html': md('note: SECRET'),
    'data/keys.json': '"SECRET"',
    'layouts/x.html': 'SECRET',
  }
  const site = createSite({
    ...secrets,
    'content/d.md': md('draft: true', 'DRAFT'),
    'data/used.json': '"USED"',
    'app.js': "import './data/used.json'",
  })
  const { text, server } = await site.dev()
  expect(await text('/d/')).toContain('DRAFT')

  // Unlike `fetch`, this sends a path as it is written.
  const raw = (path) =>
    new Promise((resolve) => {
      request(
        { host: '127.0.0.1', port: server.httpServer.address().port, path },
        async (response) => resolve((await response.toArray()).join('')),
      )
    })
  for (const name of Object.keys(secrets)) {
    const bareName = name.replace('content/', '')
    const paths = [
      `/${name}`,
      `/${name}?raw`,
      `/${name}?import&raw`,
      `/x/../${name}`,
      `/x/%2e%2e/${name}`,
      `//${name}`,
      `/@fs/${site.path(name)}`,
      `/@id/${site.path(name)}?raw`,
      `/${name.replace('.html', '')}`,
      `/${bareName}`,
      `/@pagewright/body?source=${bareName}`,
    ]
    for (const path of paths) expect(await raw(path), path).not.toContain('SECRET')
  }
  await text('/app.js')
  expect(await text('/data/used.json?import')).toContain('USED')
})

test('serves part of a file when asked', async () => {
  const { status, text } = await (
    await createSite({ 'content/a.mp4': '0123456789' }).dev()
  ).get('/a.mp4', { range: 'bytes=2-4' })
  expect([status, text]).toEqual([206, '234'])
})

test('applies a layout only to the page that is asked for', async () => {
  const rendered = []
  const site = createSite(
    { 'layouts/default.njk': '{{ note(slug) }}', 'content/a.md': '', 'content/b.md': '' },
    { nunjucks: { globals: { note: (slug) => rendered.push(slug) } } },
  )
  await (await site.dev()).get('/b/')
  expect(rendered).toEqual(['b'])
})

describe('a fault', () => {
  test.each([
    ['front matter', 'content/a.md', md('permalink: /moved/\na: b: c'), 'content/a.md:3'],
    ['a date', 'content/a.md', md('permalink: /moved/\ndate: 2023-02-30'), 'content/a.md:3'],
    ['a layout', 'layouts/x.njk', '\n{% if %}', 'layouts/x.njk:2'],
    ['data', 'data/n.yaml', 'a: 1\na: 2', 'data/n.yaml:2'],
  ])(
    'in %s stops only the pages that need it, until it is mended',
    async (_, path, broken, place) => {
      const files = {
        'content/a.md': md('permalink: /moved/\nlayout: x'),
        'content/b.md': 'B',
        'layouts/x.njk': 'A{{ data.n.a }}',
        'data/n.yaml': 'a: 1',
      }
      const site = createSite(files)
      const { get, text } = await site.dev()
      expect(await text('/moved/')).toContain('A1')
      site.write(path, broken)
      await expect
        .poll(() => get('/moved/'))
        .toMatchObject({ status: 500, text: expect.stringContaining(place) })
      expect((await get('/b/')).status).toBe(200)
      await expect.poll(site.logged).toContain(place)
      site.write(path, files[path])
      await expect.poll(() => text('/moved/')).toContain('A1')
    },
  )

  test('of two addresses is found after an edit, and outlasts one that moves nothing', async () => {
    const site = createSite({
      'content/a.md': md('permalink: /x.txt'),
      'content/b.md': 'B',
      'content/c.md': '',
    })
    const { get, text } = await site.dev()
    expect(await text('/b/')).toContain('B')
    site.write('content/b.md', md('permalink: /x.txt/b/'))
    await expect.poll(() => text('/x.txt/b/')).toContain('a file and a folder of the same name')
    site.write('content/c.md', md('title: T', 'EDITED'))
    await expect.poll(() => text('/c/')).toContain('EDITED')
    expect((await get('/x.txt/b/')).status).toBe(500)
  })

  test("in a plugin stops our pages, and not the app's", async () => {
    const picky = (files) => files['bad.md'] && new Error('no bad files')
    const site = createSite(
      { 'content/a.md': '', 'content/bad.md': '', 'index.html': html('APP') },
      { plugins: { beforeMarkdown: [picky] } },
    )
    const { get, text } = await site.dev()
    expect([await text('/a/'), await text('/route')].join()).toMatch(/&quot;picky&quot;[^]*APP/)
    site.remove('content/bad.md')
    await expect.poll(async () => (await get('/a/')).status).toBe(200)
  })
})

test('plugins never see their own earlier changes', async () => {
  function grow(files, pipeline) {
    const file = files['a.md']
    file.contents[0]++
    file.tags.push(pipeline.metadata().seen.push('x'))
  }
  const site = createSite(
    {
      'layouts/default.njk': '[{{ content | striptags }}{{ tags }}]',
      'content/a.md': md('tags: []', 'a'),
      'content/b.md': 'b0',
    },
    { metadata: { seen: [] }, plugins: { beforeMarkdown: [grow] } },
  )
  const { text } = await site.dev()
  for (const round of [1, 2]) {
    site.write('content/b.md', `b${round}`)
    await expect.poll(() => text('/b/')).toContain(`b${round}`)
    expect(await text('/a/')).toContain('[b1]')
  }
})

describe.each([
  ['its own watcher', undefined],
  ['polling', { usePolling: true, interval: 20 }],
])('ends in the right state, with %s, after', (_, watch) => {
  async function start(files) {
    const site = createSite(
      {
        ...bare,
        'content/index.njk':
          '[{% for p in collections.p %}{{ p.content | striptags }};{% endfor %}]',
        ...files,
      },
      { collections: { p: 'p/**' } },
    )
    const { text } = await site.dev({ server: { watch } })
    const list = async () => /\[.*\]/.exec(await text('/'))?.[0]
    await list()
    return { site, list }
  }

  test('a burst of saves', async () => {
    const { site, list } = await start({ 'content/p/a.md': '0' })
    for (let count = 1; count <= 40; count++) {
      site.write('content/p/a.md', String(count))
      await new Promise((resolve) => setTimeout(resolve, count % 7))
    }
    await expect.poll(list).toBe('[40;]')
  })

  test('saving by renaming', async () => {
    const { site, list } = await start({ 'content/p/a.md': '0' })
    for (const text of ['1', '2']) {
      site.write('content/p/a.md.tmp', text)
      fs.renameSync(site.path('content/p/a.md'), site.path('content/p/a.md~'))
      fs.renameSync(site.path('content/p/a.md.tmp'), site.path('content/p/a.md'))
      await expect.poll(list).toBe(`[${text};]`)
    }
  })

  test('a switch of branch that replaces whole folders', async () => {
    const { site, list } = await start({
      'content/p/a.md': 'a',
      'content/p/x/b.md': 'b',
      'other/a.md': 'A',
      'other/y/c.md': 'c',
    })
    fs.renameSync(site.path('content/p'), site.path('gone'))
    fs.renameSync(site.path('other'), site.path('content/p'))
    await expect.poll(list).toBe('[A;c;]')

    const index = site.read('content/index.njk')
    site.remove('content')
    await expect.poll(list).toBeUndefined()
    site.write('content/index.njk', index)
    site.write('content/p/d.md', 'd')
    await expect.poll(list).toBe('[d;]')
    site.write('content/p/d.md', 'e')
    await expect.poll(list).toBe('[e;]')
  })
})

test('follows folders outside the root', async () => {
  const site = createSite(
    { 'app/package.json': '{}', 'docs/a.md': 'one', 'theme/default.njk': '{{ content }}' },
    { content: '../docs', layouts: '../theme' },
  )
  const { text } = await site.dev({ root: site.path('app') })
  expect(await text('/a/')).toContain('one')
  site.write('docs/a.md', 'two')
  await expect.poll(() => text('/a/')).toContain('two')
  site.write('theme/default.njk', 'RELAID')
  await expect.poll(() => text('/a/')).toContain('RELAID')
})
