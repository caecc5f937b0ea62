import { describe, expect, test } from 'vitest'
import { SVG } from '../../../../test/samples.js'
import { createSite, html, md } from '../../../../test/site.js'

test('headers are on everything that we serve', async () => {
  const headers = { 'x-mine': 'yes', 'cache-control': 'no-store' }
  const site = createSite(
    {
      'content/a.md': '',
      'content/b.svg': SVG,
      'content/bad.md': md('draft: true\nlayout: gone'),
      'public/c/index.html': '',
    },
    {},
    { server: { headers }, preview: { headers } },
  )
  const check = async ({ get }, paths) => {
    for (const path of paths) {
      expect(Object.fromEntries((await get(path)).headers), path).toMatchObject(headers)
    }
  }
  const paths = ['/a/', '/a', '/b.svg', '/c/', '/gone/']
  await check(await site.dev(), [...paths, '/bad/', '/__pagewright/', '/@pagewright/fault'])
  await check(await (await site.build()).preview(), paths)
})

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

test('serves part of a file when asked', async () => {
  const { status, text } = await (
    await createSite({ 'content/a.mp4': '0123456789' }).dev()
  ).get('/a.mp4', { range: 'bytes=2-4' })
  expect([status, text]).toEqual([206, '234'])
})
