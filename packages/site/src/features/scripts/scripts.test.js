import { describe, expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, md } from '../../../../../test/site.js'

const script = (code) => `<script generate>\n${code}\n</script>`

test('a module is shared by templates, each with its own front matter, and is not published', async () => {
  const template = (word) =>
    md(`generate: ${word}/*\nword: ${word}`, '{{ text }}<script generate src="./make.ts"></script>')
  const site = await buildSite({
    ...bare,
    'content/a.njk': template('a'),
    'content/b.njk': template('b'),
    'content/make.ts':
      "import { mark } from './mark.ts'\nexport default ({ generatePages, inputs }: any) => generatePages({ path: 'x', data: { text: inputs.frontMatter.word + mark } })",
    'content/mark.ts': "export const mark = '!'",
  })
  expect(site.outputs().map((path) => [path, site.page(path).trim()])).toEqual([
    ['a/x/index.html', 'a!'],
    ['b/x/index.html', 'b!'],
  ])
})

test('scripts in Markdown and in comments do not run', async () => {
  const throwing = script("() => { throw new Error('ran') }")
  const site = await buildSite({
    ...bare,
    'content/a.md': md('templates: true', throwing),
    'content/b.njk': `{# ${throwing} #}b`,
  })
  expect([site.page('a').includes('ran'), site.page('b')]).toEqual([true, 'b'])
})

test('the cache lasts between builds, until it expires', async () => {
  const code = `({ cache }) => {
    cache.kept ??= { data: 0, expires: Date.now() + 3_600_000 }
    cache.gone ??= { data: 0, expires: Date.now() - 1 }
    return { siteFiles: { 'n.json': [++cache.kept.data, ++cache.gone.data] } }
  }`
  const site = createSite({ 'content/_a.ejs': script(code) }, {}, { cacheDir: 'cache' })
  expect((await (await site.build()).build()).page('n.json')).toBe('[2,1]')
  site.write('cache/pagewright/scripts', 'damaged')
  expect((await site.build()).page('n.json')).toBe('[1,1]')
})

test.each([
  ['a throw', script('() => {\n  null.x\n}'), /a\.ejs:6:\d+: The generate script failed/],
  [
    'a rejection',
    script('async () => {\n  await 0\n  throw new Error("no")\n}; // done'),
    /a\.ejs:7/,
  ],
  ['bad syntax', script('() => {\n  let = = 1\n}'), /a\.ejs:6: .*Unexpected/],
  ['an unset global', script('({ inputs }) =>\n  inputs.global.toc'), /a\.ejs:6.*no "toc"/],
  ['no function', script('1'), /a\.ejs:4.*not a function/],
  ['a missing module', '<script generate src="./gone.js"></script>', /a\.ejs:4.*gone\.js/],
  [
    'a path outside',
    script("({ generatePages }) =>\n generatePages({ path: '../../x' })"),
    /a\.ejs:6.*outside the output/,
  ],
  [
    'a file outside',
    script("() => ({ siteFiles: { '../x': '' } })"),
    /a\.ejs:4.*outside the output/,
  ],
  [
    'a fault in the template after it',
    `${script("({ generatePages }) =>\n generatePages({ path: 'x' })")}\n<%= nope %>`,
    /a\.ejs:8: nope/,
  ],
])('%s points at its line', async (_, body, message) => {
  expect(await failureOf({ 'content/a.ejs': md('generate: p/*', body) })).toMatch(message)
})

describe('in dev', () => {
  // As such scripts are written: told of one file, it makes only that page.
  const incremental = `({ require, generatePages, inputs, getDataFileNames, log }) => {
    const { triggeredBy } = inputs
    log('run', triggeredBy?.reason ?? 'all')
    if (triggeredBy?.reason === 'Deleted') return
    const names = triggeredBy ? [triggeredBy.path] : getDataFileNames('*.txt')
    generatePages(names.map((name) => ({ path: require('path').basename(name, '.txt'), data: { text: require('fs').readFileSync(name, 'utf8') } })))
    return { watchGlobs: ['*.txt'] }
  }`

  test('a watched file reruns the script, and pages come and go', async () => {
    const site = createSite({
      'content/n.ejs': md('generate: n/*', `<%= text %>${script(incremental)}`),
      'content/other.md': 'one',
      'data/a.txt': 'A1',
      'data/b.txt': 'B1',
    })
    const { get, text } = await site.dev()
    expect(await text('/n/a/')).toContain('A1')

    site.write('content/other.md', 'two')
    await expect.poll(() => text('/other/')).toContain('two')
    expect(site.logged().match(/run \w+/g)).toEqual(['run all'])

    site.write('data/a.txt', 'A2')
    await expect.poll(() => text('/n/a/')).toContain('A2')
    site.write('data/c.txt', 'C1')
    await expect.poll(() => text('/n/c/')).toContain('C1')
    site.remove('data/a.txt')
    await expect.poll(async () => (await get('/n/a/')).status).toBe(404)
    expect(await text('/n/b/')).toContain('B1')
    expect(site.logged()).toMatch(/run Modified[^]*run Added[^]*run Deleted/)
  })

  test("a module's fault shows at its pages, and clears when it is mended", async () => {
    const make = (text) =>
      `export default ({ generatePages }) => generatePages({ path: 'x', data: { text: ${text} } })`
    const site = createSite({
      'content/n.njk': md('generate: n/*', '{{ text }}<script generate src="/make.js"></script>'),
      'content/a.md': 'a',
      'make.js': make('nope'),
    })
    const { get, text } = await site.dev()
    expect([(await get('/n/x/')).status, (await get('/a/')).status]).toEqual([500, 200])
    site.write('make.js', make('"MENDED"'))
    await expect.poll(() => text('/n/x/')).toContain('MENDED')
  })
})

describe("the user's own", () => {
  test('scripts may be CommonJS, and import it', async () => {
    const page = (src) =>
      md('generate: "*"\nlayout: false', `<%= n %><script generate src="${src}"></script>`)
    const site = await buildSite({
      'content/a.ejs': page('../a.cjs'),
      'content/b.ejs': page('../b.js'),
      'n.cjs': 'exports.n = 4',
      'a.cjs': "module.exports = (it) => it.generatePages({ path: 'x', data: require('./n.cjs') })",
      'b.js':
        "import { n } from './n.cjs'\nexport default (it) => it.generatePages({ path: 'y', data: { n } })",
    })
    expect([site.page('x'), site.page('y')]).toEqual(['4\n', '4\n'])
  })
})
