import { describe, expect, test } from 'vitest'
import { aliased, SVG, unhashed } from '../../../../test/samples.js'
import { bare, buildSite, md } from '../../../../test/site.js'

describe('scripts, styles and assets', () => {
  test('cannot be used to publish what is private', async () => {
    const files = {
      '.env': 'SECRET',
      'data/a.json': '"SECRET"',
      'content/_b.txt': 'SECRET',
      'content/d.html': md('draft: true', 'SECRET'),
      'notes.txt': 'SECRET',
    }
    const site = await buildSite({
      ...files,
      'content/a.md':
        '![](/.env) ![](../data/a.json) ![](/content/_b.txt) ![](/content/d.html) ![](./_b.txt) [](../notes.txt)',
    })
    expect(site.outputs()).toEqual(['a/index.html'])
    expect(site.logged()).toContain('6 warnings')
  })
})

describe('resolution', () => {
  test('a link publishes documents and media, and never code or what is private', async () => {
    const secrets = [
      'src/a.ts',
      'src/a.css',
      'src/a.json',
      'src/a.md',
      'src/a.html',
      'src/.a.pdf',
      'data/a.csv',
      '../a.ts',
    ]
    const site = aliased({
      ...bare,
      ...Object.fromEntries(secrets.map((path) => [path, 'SECRET'])),
      'src/a.pdf': 'PDF',
      'src/a.svg': SVG,
    })
    site.write(
      'content/a.md',
      `[](../src/a.pdf#page=2) <iframe src="@/a.svg"></iframe> ![](${site.path('src/a.svg')})\n${secrets.map((path) => `[](../${path})`).join('\n')}`,
    )
    await site.build()
    expect(site.outputs().map(unhashed).sort()).toEqual([
      'a/index.html',
      'assets/a.pdf',
      'assets/a.svg',
    ])
    expect(unhashed(site.page('a'))).toContain('href="/assets/a.pdf#page=2"')
    expect(site.logged()).toContain(`${secrets.length + 1} warnings`)
  })
})
