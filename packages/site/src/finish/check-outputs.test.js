import { expect, onTestFinished, test, vi } from 'vitest'
import { createSite, md } from '../../../../test/site.js'

test.each([
  ['a permalink', { 'content/a.md': md('permalink: /x/../../out.html') }],
  ['an encoded permalink', { 'content/a.md': md('permalink: /%2e%2e/out.html') }],
  ['a Windows permalink', { 'content/a.md': md('permalink: ..\\out.html') }],
  ['a slug', { 'content/a.md': md('slug: ../out.html') }],
  ['an alias', { 'content/a.md': md('aliases: [../out.html]') }],
  [
    'a route',
    {},
    {
      pages: (site) => (
        site.get('/*rest', (_, response) => response.send('')),
        site.initialPaths(['/../out.html'])
      ),
    },
  ],
  [
    'a feed',
    {},
    {
      collections: { p: '*' },
      metadata: { url: 'https://example.com' },
      feeds: [{ collection: 'p', path: '../out.html' }],
    },
  ],
  [
    'a plugin',
    {},
    {
      plugins: {
        afterLayouts: [(files) => void (files['../out.html'] = { contents: Buffer.from('') })],
      },
    },
  ],
])('%s cannot write outside the output', async (_, files, options) => {
  const site = createSite(files, options)
  expect(await site.failure()).toContain('outside the output folder')
  expect(site.exists('out.html')).toBe(false)
})

test.each(['/what?/', '/at-9:30/', '/aux/', '/nul.txt', '/etc./'])(
  'the address %s is one that Windows cannot hold',
  async (permalink) => {
    const site = createSite({
      'content/a.md': md(`x: 1\npermalink: "${permalink}"`),
      'dist/old': '',
    })
    const platform = vi.spyOn(process, 'platform', 'get')
    onTestFinished(() => platform.mockRestore())
    // Not before Vite has set itself up for this system.
    const pretend = { name: 'platform', options: () => void platform.mockReturnValue('win32') }
    expect(await site.failure({ plugins: [...site.config().plugins, pretend] })).toMatch(
      /a\.md:3.*Windows cannot hold/,
    )
    expect(site.exists('dist/old')).toBe(true)
    platform.mockRestore()
    if (process.platform !== 'win32') {
      expect((await site.build()).logged()).toMatch(/1 warning[^]*Windows cannot hold/)
    }
  },
)
