import { build } from 'vite'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { node, VITE } from '../../../test/run.js'
import { buildSite, createSite, failureOf, html, md } from '../../../test/site.js'
import { debounce } from '../src/dev/debounce.ts'

const CONFIG = {
  'vite.config.js':
    "import pagewright from 'pagewright/vite'\nexport default { plugins: [pagewright()] }",
}
const command = async (files) =>
  (await node(createSite({ ...CONFIG, ...files }).root, [VITE, 'build'])).output

test('a fault in content ends with our message', async () => {
  expect(await command({ 'content/a.md': md('a: [') })).toMatch(/a\.md:\d[^]*Hint: [^\n]*\s*$/)
})

describe('many warnings', () => {
  const files = Object.fromEntries(
    Array.from({ length: 300 }, (_, index) => [
      `content/${index}.md`,
      `[](/common/) [](/gone-${index}/)`,
    ]),
  )
  const rare = { 'content/rare.md': 'title: A\ndraft: no\n---\n' }

  test('are grouped, rarest kind first, and all are in a file', async () => {
    const site = await buildSite({ ...files, ...rare }, {}, { cacheDir: 'cache' })
    expect(site.logged()).toMatch(
      /601 warnings\s+content\/rare\.md[^]*\/common\/.*\n {2}Also at .* and 296 more[^]*cache\/pagewright\/problems\.txt/,
    )
    expect(site.logged().split('\n').length).toBeLessThan(60)
    expect(site.read('cache/pagewright/problems.txt').match(/\[broken_link\]/g)).toHaveLength(600)
  })

  test.each(['warn', 'error'])('do not bury the one error, with links.check %s', async (check) => {
    const site = createSite({ ...files, 'content/bad.md': md('date: soon') }, { links: { check } })
    const printed = `${await site.failure()}\n${site.logged()}`
    expect(printed.split('\n').length).toBeLessThan(60)
    expect(printed.split('\n').findIndex((line) => line.includes('bad.md:2'))).toBeLessThan(8)
  })
})

test.each([
  ['a missing @import', '<style>@import "./gone.css";</style>'],
  ['bad CSS', '<style>@import "/src/a.css"; a { b: "</style>'],
  ['a missing import', '<script type="module">import "./gone.js"</script>'],
  ['a missing package', '<script type="module">import "gone-package"</script>'],
  ['a missing virtual stylesheet', '<link rel="stylesheet" href="virtual:gone.css">'],
])('%s names the layout, and nothing that we made', async (_, head) => {
  const files = { 'layouts/default.njk': html('', head), 'content/a.md': '', 'src/a.css': '' }
  const site = createSite(files)
  const { text } = await site.dev()
  const page = await text('/a/')
  const printed = [
    await command(files),
    site.logged(),
    page.includes('pagewright-fault') ? page : '',
  ]
  expect(printed.join()).not.toMatch(/pagewright-[\da-f]{8}|\.inline-/)
  expect(printed[0]).toMatch(/default\.njk|virtual:gone\.css/)
})

test.each([
  ['{{ title | uper }}', /filter not found: uper[^]*Did you mean "upper"/],
  ['{% incude "a" %}', /unknown block tag: incude[^]*Did you mean "include"/],
])('%s suggests the nearest', async (text, message) => {
  expect(await failureOf({ 'content/a.njk': text })).toMatch(message)
})

test('a plugin that takes long is named, and not failed', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  onTestFinished(() => vi.useRealTimers())
  function dawdler(files, pipeline, done) {
    vi.advanceTimersByTime(10_000)
    done()
  }
  const site = await buildSite(
    { 'content/a.md': '' },
    { plugins: { beforeLayouts: [false, dawdler] } },
  )
  expect(site.logged()).toMatch(/waiting for the plugin "dawdler"[^]*done\(\)[^]*1 page/)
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

test('a debounce does not wait for ever', () => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const task = vi.fn()
  const schedule = debounce(60, task)
  for (let elapsed = 0; elapsed < 1000; elapsed++) {
    schedule()
    vi.advanceTimersByTime(1)
  }
  expect(task).toHaveBeenCalledTimes(2)
})

test('--watch notices a first layouts and data folder', async () => {
  const site = createSite({ 'content/a.md': '' })
  const watcher = await build(site.config({ build: { watch: {} } }))
  onTestFinished(() => watcher.close())
  await new Promise((resolve) => watcher.on('event', ({ code }) => code === 'END' && resolve()))
  site.write('layouts/default.njk', 'LAYOUT {{ data.a }}')
  await expect.poll(() => site.page('a')).toBe('LAYOUT ')
  site.write('data/a.json', '1')
  await expect.poll(() => site.page('a')).toBe('LAYOUT 1')
})

test('dev notices an edit that its watcher was not ready for', async () => {
  const script = `async ({ getDataFileNames, generatePages, require }) =>
    generatePages({ path: 'x', data: { text: require('fs').readFileSync(getDataFileNames()[0], 'utf8') } })`
  const site = createSite({
    'content/n.njk': md('generate: n/*', `{{ text }}<script generate>${script}</script>`),
    'data/a.txt': 'ONE',
  })
  const { text, server } = await site.dev({ server: { watch: { ignored: '**/data/**' } } })
  expect(await text('/n/x/')).toContain('ONE')
  site.write('data/a.txt', 'TWO')
  server.watcher.emit('all', 'change', site.path('content/unrelated.md'))
  await expect.poll(() => text('/n/x/')).toContain('TWO')
  server.printUrls()
  expect(site.logged()).toContain('/__pagewright/')
})
