import { get as request } from 'node:http'
import { describe, expect, test } from 'vitest'
import { SVG } from '../../../../test/samples.js'
import { bare, createSite, md } from '../../../../test/site.js'

describe('resolution', () => {
  test('dev keeps to server.fs', async () => {
    const site = createSite({
      ...bare,
      '../in/a.svg': SVG,
      '../out/a.svg': SVG,
      'content/a.md': '![](../../in/a.svg) ![](../../out/a.svg)',
    })
    const { get, text } = await site.dev({
      server: { fs: { allow: [site.root, site.path('../in')] } },
    })
    const urls = [...(await text('/a/')).matchAll(/<img src="([^"]*)"/g)].map((match) => match[1])
    expect(await Promise.all(urls.map(async (url) => (await get(url)).status))).toEqual([200, 404])
    await expect.poll(site.logged).toMatch(/a\.md:1.*out\/a\.svg[^]*server\.fs\.allow/)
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
