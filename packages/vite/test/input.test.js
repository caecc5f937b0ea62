import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { node, run, VITE } from '../../../test/run.js'
import { bare, buildSite, createSite, failureOf, html, md } from '../../../test/site.js'

const isWindows = process.platform === 'win32'
const config = (options = '') => ({
  'vite.config.js': `import pagewright from 'pagewright/vite'\nexport default { cacheDir: 'cache', plugins: [pagewright(${options})] }`,
})
const snapshot = (site) => site.outputs().map((path) => [path, site.page(path)])

test('layouts and data are read as leniently as pages', async () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')
  const site = await buildSite({
    'layouts/Post.NJK': utf16('\n---\nword: é\n---\n{{ word }}{{ data.a.b }}{{ title }}\n'),
    'data/a.YML': utf16('b: ü\n'),
    'content/a.MARKDOWN': md('Layout: Post\nTITLE: ö'),
  })
  expect(site.page('a')).toBe('éüö\n')
})

test('a binary file passes untouched, whatever its name', async () => {
  const bytes = Buffer.from([0x2d, 0x2d, 0x2d, 0x0a, 0xff, 0x00, 0x0d, 0x0a])
  const site = await buildSite({
    'content/a.bin': bytes,
    'content/b.md': bytes,
    'content/c.html': bytes,
  })
  for (const name of ['a.bin', 'b.md', 'c.html']) {
    expect(fs.readFileSync(site.path('dist', name))).toEqual(bytes)
  }
  expect(site.logged()).toMatch(/b\.md: The file is binary/)
})

test('odd names make pages that links reach', async () => {
  const names = [
    'a b',
    'v1.2',
    '50%',
    '#1',
    '日本',
    'cafe\u0301',
    "it's (new)",
    'a&b',
    'constructor',
  ]
  const links = names.map(
    (name) => `[](${encodeURIComponent(name.normalize('NFC')).replace(/[()]/g, '\\$&')}.md#%C3%A9)`,
  )
  const files = {
    ...Object.fromEntries(names.map((name) => [`content/${name}.md`, '# é'])),
    'content/index.md': `${links.join('')} [](.\\\\v1.2.md)`,
  }
  const site = await buildSite(
    { ...bare, ...files },
    { links: { check: 'error' } },
    {},
    'site (copy) [1] {a,b}',
  )
  const urls = [
    'a%20b',
    'v1.2',
    '50%25',
    '%231',
    '%E6%97%A5%E6%9C%AC',
    'caf%C3%A9',
    'it%27s%20%28new%29',
    'a&amp;b',
    'constructor',
  ]
  expect(site.page('index.html').match(/(?<=href=")[^"]*/g)).toEqual([
    ...urls.map((url) => `/${url}/#%C3%A9`),
    '/v1.2/',
  ])
  expect(site.exists('dist/café/index.html')).toBe(true)
})

test('text stays text', async () => {
  const text = '{{ a }} {% b %} <%= c %> $& $1 $` %MODE% %VITE_X%'
  const site = await buildSite(
    {
      'layouts/default.njk': html(
        '{{ content }}{{ __proto__.x }}{{ x }}<script type="module">console.log({{ title | json }})</script>',
        '<title>{{ title }}</title>',
      ),
      'content/a.md': md(
        'title: "</title></script><b> %MODE%"\n__proto__: { x: polluted, draft: true }',
        text,
      ),
      'data/__proto__.json': '{ "y": 1 }',
    },
    {},
  )
  expect(site.page('a')).toContain(
    `<p>${text.replace('<%= c %>', '&lt;%= c %&gt;').replace('$&', '$$&amp;')}</p>\npolluted<script`,
  )
  expect(site.page('a')).toContain('<title>&lt;/title&gt;&lt;/script&gt;&lt;b&gt; %MODE%</title>')
  expect(site.page(site.outputs().find((path) => path.endsWith('.js')))).toContain('%MODE%')
  expect([{}.x, {}.y]).toEqual([undefined, undefined])
})

test.each([
  [
    { 'content/a.md': md('x: 1\ndate: 03/04/2024') },
    /a\.md:3.*"03\/04\/2024" could be read two ways/,
  ],
  [{ 'content/a.md': md('date: 2023-02-30') }, /a\.md:2.*does not exist/],
  [{ 'content/2023-02-30-a.md': '' }, /2023-02-30-a\.md: .*does not exist/],
  [{ 'content/a.njk': '{{ data.a }}', 'data/a.json': '{\n"a": 1,\n}' }, /a\.json:3/],
  [
    { 'content/a.njk': '{{ data.a }}', 'data/a.json': '1', 'data/a.yaml': '2' },
    /a\.yaml: data\/a\.json/,
  ],
])('%j is an error', async (files, message) => expect(await failureOf(files)).toMatch(message))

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

describe('the output', () => {
  test.each([
    ['front matter', 'content/a.md', md('a: b: c')],
    ['a template', 'layouts/default.njk', '{{ nope() }}'],
    ['a link', 'content/a.md', '[](/gone/)'],
    ['a script that does not compile', 'main.js', 'let = ='],
  ])('stays whole after a fault in %s', async (_, path, text) => {
    const site = await buildSite(
      {
        'content/a.md': 'a',
        'main.js': '',
        'layouts/default.njk': '{{ content }}<script type="module" src="/main.js"></script>',
      },
      { links: { check: 'error' } },
    )
    const before = snapshot(site)
    site.write(path, text)
    await site.failure()
    expect(snapshot(site)).toEqual(before)
  })

  test('is refused where it would destroy sources, or cannot be made', async () => {
    const site = createSite({ 'docs/src/a.md': 'a', taken: '' }, { content: 'docs/src' })
    expect(await site.failure({ build: { outDir: 'docs' } })).toContain('unsafe_destination')
    expect(await site.failure({ build: { outDir: 'taken/dist' } })).toMatch(
      /taken: Cannot write it/,
    )
    expect(site.read('docs/src/a.md')).toBe('a')
  })

  test.skipIf(!fs.existsSync('/dev/full'))('on a full disk, says so', async () => {
    const site = createSite({ 'content/a.md': 'a', 'dist/a/other': '' })
    fs.symlinkSync('/dev/full', site.path('dist/a/index.html'))
    expect(await site.failure({ build: { emptyOutDir: false } })).toMatch(
      /dist\/a\/index\.html: Cannot write it[^]*The disk is full/,
    )
  })

  test('is the same in any time zone and locale, and with a second thread', async () => {
    const days = ['2024-03-01', '2024-3-1 23:30', 'March 2, 2024', '"2024-03-01T23:30:00"']
    const posts = Array.from({ length: 1200 }, (_, n) => [
      `content/p/${n}.md`,
      md(
        `title: ${'äZaIı'[n % 5]}\ndate: ${days[n % 4]}\ntags: [I${n % 3}]`,
        `# é ${n}\n\n| a |\n|:-|\n${n % 400 ? '' : '\n<h2>raw</h2>'}`,
      ),
    ])
    const options = {
      collections: { p: { pattern: 'p/*', sortBy: 'title' } },
      metadata: { url: 'https://example.com' },
      sitemap: true,
      feeds: [{ collection: 'p' }],
    }
    const list = md(
      'paginate: { collection: p, size: 500, groupBy: tags }',
      '{% for p in items %}{{ p.title }}{{ p.date | date("D MMMM HH") }}{{ p.date }}{% endfor %}',
    )
    const site = createSite(
      { ...Object.fromEntries(posts), 'content/t.njk': list, ...config(JSON.stringify(options)) },
      options,
    )
    // From the source there is no thread for Markdown. The built package has one.
    const expected = snapshot(await site.build())
    for (const env of [
      { TZ: 'America/Los_Angeles', LC_ALL: 'tr_TR.UTF-8' },
      { TZ: 'Pacific/Kiritimati', LC_ALL: 'sv_SE.UTF-8' },
    ]) {
      expect((await node(site.root, [VITE, 'build'], env)).code).toBe(0)
      expect(snapshot(site)).toEqual(expected)
    }
  })

  test.skipIf(isWindows)('is right after a build that was killed', async () => {
    const posts = Array.from({ length: 600 }, (_, n) => [`content/${n}.md`, `${n}`])
    const killer =
      "{ nunjucks: { globals: { stop: (slug) => process.env.KILL === slug ? process.kill(process.pid, 'SIGKILL') : '' } } }"
    const site = createSite({
      ...Object.fromEntries(posts),
      'layouts/default.njk': '{{ stop(slug) }}',
      ...config(killer),
    })
    expect((await node(site.root, [VITE, 'build'], { KILL: '99' })).code).toBe('SIGKILL')
    site.remove('content/0.md')
    await node(site.root, [VITE, 'build'])
    expect(fs.readdirSync(site.path('dist'))).toHaveLength(599)
  })
})

const bomb = Array.from(
  { length: 12 },
  (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`,
).join('\n')
test.each([
  ['a huge source', 'content/a.md', Buffer.alloc(11 * 2 ** 20, 'a'), 'limit is 10 MB'],
  ['aliases that multiply', 'content/a.md', md(`k0: &k0 x\n${bomb}`), 'through aliases'],
  ['an alias of itself', 'data/a.yaml', 'a: &a [*a]', '100 levels'],
  ['deep YAML', 'content/a.md', md(`a: ${'['.repeat(1e5)}`), '100 levels'],
  ['deep JSON', 'data/a.json', '['.repeat(1e5) + ']'.repeat(1e5), '100 levels'],
  ['deep TOML', 'data/a.toml', `a = ${'['.repeat(1e5)}`, '100 levels'],
  ['deep quotes', 'content/a.md', `x\n\n${'>'.repeat(1e6)}`, '100 levels'],
  ['deep lists', 'content/a.md', `${'- '.repeat(1e6)}x`, '100 levels'],
])(
  '%s is refused, in 256 MB and 20 seconds of processor time',
  async (_, path, contents, message) => {
    const { root } = createSite({ [path]: contents, 'content/b.njk': '{{ data.a }}', ...config() })
    const args = ['--max-old-space-size=256', VITE, 'build']
    const result = await (isWindows
      ? node(root, args)
      : run('sh', ['-c', 'ulimit -t 20 && exec "$@"', 'sh', process.execPath, ...args], root))
    expect(result).toEqual({
      code: 1,
      output: expect.stringMatching(new RegExp(`${path}[^]*${message}`)),
    })
  },
)
