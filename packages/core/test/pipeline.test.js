import fs from 'node:fs'
import { Readable } from 'node:stream'
import { sep } from 'node:path'
import Pagewright from 'pagewright'
import { describe, expect, onTestFinished, test } from 'vitest'
import { createFolder, md } from '../../../test/folder.js'
import { node, run } from '../../../test/run.js'

const isWindows = process.platform === 'win32'
const keys = (files) => Object.keys(files).map((key) => key.replaceAll(sep, '/'))
const viaCallback = (start) =>
  new Promise((resolve, reject) =>
    start((error, value) => (error ? reject(error) : resolve(value))),
  )

test('has the defaults of Metalsmith, with or without `new`', () => {
  const { root, path } = createFolder()
  for (const pipeline of [Pagewright(root), new Pagewright(root)]) {
    expect(pipeline).toBeInstanceOf(Pagewright)
    const settings = [
      'directory',
      'source',
      'destination',
      'clean',
      'concurrency',
      'frontmatter',
      'ignore',
      'statik',
      'metadata',
      'watch',
    ]
    expect(settings.map((name) => pipeline[name]())).toEqual([
      root,
      path('src'),
      path('build'),
      true,
      Infinity,
      true,
      [],
      [],
      {},
      false,
    ])
  }
  expect(() => Pagewright()).toThrow('string')
  expect(() => Pagewright(root).clean('yes')).toThrow('boolean')
})

test('metadata merges into one object, and env ignores case', () => {
  const pipeline = Pagewright('.').metadata({ a: 1 }).env({ node_env: 'x' }).env('Other', 2)
  const metadata = pipeline.metadata()
  expect(pipeline.metadata({ b: 2 }).metadata()).toBe(metadata)
  expect(metadata).toEqual({ a: 1, b: 2 })
  expect({ ...pipeline.env() }).toEqual({ NODE_ENV: 'x', OTHER: 2 })
  expect(pipeline.env('PATH')).toBeUndefined()
  expect(() => pipeline.env('a', {})).toThrow('primitive')
})

describe('reading', () => {
  test('gives sorted files with contents, mode and stats, and leaves other bytes alone', async () => {
    const binary = Buffer.from([0x2d, 0x2d, 0x2d, 0x0a, 0xff, 0x00])
    const stream = '---\nkind: Service\n'
    const { root } = createFolder({
      'src/b/c.txt': md('n: 1', 'x\r\ny'),
      'src/.dot': '',
      'src/a.bin': binary,
      'src/k.yaml': stream,
      'src/__proto__': 'p',
    })
    const files = await Pagewright(root).read()
    expect(keys(files)).toEqual(['.dot', '__proto__', 'a.bin', 'b/c.txt', 'k.yaml'])
    expect(files[`b${sep}c.txt`]).toEqual({
      n: 1,
      contents: Buffer.from('x\r\ny\n'),
      mode: expect.stringMatching(/^0[0-7]{3}$/),
      stats: expect.any(fs.Stats),
    })
    expect([files['a.bin'].contents, String(files['k.yaml'].contents)]).toEqual([binary, stream])
  })

  test('ignores by glob and by function, folders too', async () => {
    const { root } = createFolder({
      'src/a.tmp': '',
      'src/skip/a': '',
      'src/big/a': '',
      'src/keep/a': '',
    })
    const files = await Pagewright(root)
      .ignore(['*.tmp', 'skip'])
      .ignore((path, stats) => stats.isDirectory() && path === 'big')
      .read()
    expect(keys(files)).toEqual(['keep/a'])
  })

  test('front matter can be off or configured, and is never code', async () => {
    const { root } = createFolder({
      'src/a.md': '~~~\nn: 1\n~~~\nLead\n---\nRest',
      'code/a.md': '---js\n{ n: 1 }\n---\n',
    })
    expect((await Pagewright(root).frontmatter(false).readFile('a.md')).n).toBeUndefined()
    const file = await Pagewright(root)
      .frontmatter({ delimiters: '~~~', excerpt: true })
      .readFile('a.md')
    expect([file.n, file.excerpt, String(file.contents)]).toEqual([1, 'Lead', 'Rest'])
    for (const setting of [true, { excerpt: true }]) {
      await expect(
        Pagewright(root).source('code').frontmatter(setting).read(),
      ).rejects.toMatchObject({ code: 'invalid_frontmatter' })
    }
  })

  test('reports every bad file, and a missing folder', async () => {
    const { root } = createFolder({ 'src/a.md': md('a: b: c'), 'src/b.md': md('a: 1\na: 2') })
    await expect(Pagewright(root).read()).rejects.toThrow(/a\.md:2[^]*b\.md:3/)
    await expect(Pagewright(root).source('gone').read()).rejects.toMatchObject({
      code: 'failed_read',
    })
  })
})

describe('plugins', () => {
  const runAll = (...plugins) => Pagewright('.').run({ 'a.md': { log: [] }, '.b': {} }, plugins)

  test('run in order, in every calling convention', async () => {
    const files = await runAll(
      (all) => all['a.md'].log.push('sync'),
      (all, _, done) => setTimeout(() => (all['a.md'].log.push('callback'), done())),
      [[async (all) => all['a.md'].log.push(await Promise.resolve('promise'))]],
      function* (all) {
        all['a.md'].log.push(yield Promise.resolve('generator'))
      },
      async (all, _, done) =>
        void setTimeout(() => (all['a.md'].log.push('both'), done(), done(new Error('late')))),
      (all, pipeline) => all['a.md'].log.push(...pipeline.match('*')),
    )
    expect(files['a.md'].log).toEqual([
      'sync',
      'callback',
      'promise',
      'generator',
      'both',
      '.b',
      'a.md',
    ])
  })

  const error = new Error('no')
  const throwing = () => {
    throw error
  }
  test.each([
    throwing,
    () => error,
    () => Promise.reject(error),
    (_a, _b, done) => done(error),
    async (_a, _b, _done) => throwing(),
  ])('fail with their own error %#', async (plugin) => {
    await expect(runAll(plugin)).rejects.toBe(error)
  })

  test('one that never calls done is named', async () => {
    const { root } = createFolder({
      'a.mjs':
        "import Pagewright from 'pagewright'\nawait Pagewright('.').run({}, [function stuck(a, b, done) {}])",
    })
    expect(await node(root, ['a.mjs'])).toEqual({
      code: 1,
      output: expect.stringMatching(/"stuck".*never finished/),
    })
  })

  test('get debug, matter and imports', async () => {
    const { root } = createFolder({
      'one.mjs': 'export const only = 1; export default 2',
      'a.json': '{"n":3}',
    })
    const lines = []
    const pipeline = Pagewright(root).env('DEBUG', 'mine*')
    onTestFinished(() => pipeline.debug.disable())
    pipeline.debug.handle = (line) => lines.push(line)
    await pipeline.run({}, [
      (_, { debug }) => (debug('mine').warn('%b', Buffer.from('hi')), debug('other')('no')),
    ])
    expect(lines).toEqual([expect.stringMatching(/mine:warn.*hi\.\.\./)])

    const { matter } = pipeline
    expect(matter.parse(matter.wrap('n: 1'))).toEqual({ n: 1, contents: Buffer.alloc(0) })
    expect(matter.stringify({ n: 1, contents: Buffer.from('x') })).toBe("---\n'n': 1\n---\nx\n")
    const loaded = [['./one.mjs'], ['./one.mjs', 'default'], ['./a.json'], [Math]].map((given) =>
      pipeline.imports(...given),
    )
    expect(await Promise.all(loaded)).toEqual([1, 2, { n: 3 }, Math])
    await expect(pipeline.imports('not-installed-anywhere')).rejects.toMatchObject({
      hint: expect.stringContaining('npm install'),
    })
  })
})

describe('building', () => {
  test('cleans, copies static files past the plugins, and answers a callback', async () => {
    const folder = createFolder({
      'src/a.txt': md('n: 1', 'a'),
      'src/assets/b.txt': md('n: 2', 'b'),
      'build/old': '',
    })
    const pipeline = Pagewright(folder.root).statik('assets')
    for (let round = 0; round < 2; round++) {
      expect(keys(await viaCallback((done) => pipeline.build(done)))).toEqual(['a.txt'])
    }
    expect(folder.list('build')).toEqual(['a.txt', 'assets/b.txt'])
    expect(folder.read('build/assets/b.txt')).toContain('n: 2')
  })

  test('read, run, process, write and writeFile answer callbacks', async () => {
    const folder = createFolder({ 'src/a': 'a' })
    const pipeline = Pagewright(folder.root).use((files) => void (files.b = files.a))
    const files = await viaCallback((done) => pipeline.read(done))
    await viaCallback((done) => pipeline.run(files, done))
    await viaCallback((done) => pipeline.write(files, 'other', done))
    await viaCallback((done) => pipeline.writeFile('c/d', files.a, done))
    expect(keys(await viaCallback((done) => pipeline.process(done)))).toEqual(['a', 'b'])
    expect([folder.list('other'), folder.list('build')]).toEqual([['a', 'b'], ['c/d']])
  })

  test.skipIf(isWindows).each(['0764', '"0764"', '764', '0o764'])('mode: %s', async (mode) => {
    const folder = createFolder({ 'src/run.sh': md(`mode: ${mode}`) })
    await Pagewright(folder.root).build()
    expect(fs.statSync(folder.path('build/run.sh')).mode & 0o777).toBe(0o764)
  })

  test.each(['.', '..', 'src', 'src/posts'])('refuses to clean %s', async (destination) => {
    const folder = createFolder({ 'src/posts/a.md': 'a' })
    await expect(Pagewright(folder.root).destination(destination).build()).rejects.toMatchObject({
      code: 'unsafe_destination',
    })
    expect(folder.read('src/posts/a.md')).toBe('a')
  })

  test.each([
    ['throws', () => new Error('no')],
    ['writes outside', (files) => void (files['../escaped'] = files.a)],
    ['forgets contents', (files) => void (files.b = {})],
  ])('keeps the last build when a plugin %s', async (_, plugin) => {
    const folder = createFolder({ 'src/a': 'new', 'build/a': 'old' })
    await expect(Pagewright(folder.root).use(plugin).build()).rejects.toThrow()
    expect([folder.read('build/a'), folder.exists('escaped')]).toEqual(['old', false])
  })

  test.skipIf(isWindows)(
    'takes 40,000 files with 64 descriptors',
    { timeout: 180_000 },
    async () => {
      const folder = createFolder({
        'a.mjs': "import Pagewright from 'pagewright'\nawait Pagewright('.').build()",
        'src/0': '',
      })
      for (let index = 1; index < 40_000; index++) fs.writeFileSync(folder.path(`src/${index}`), '')
      expect(
        await run('sh', ['-c', `ulimit -n 64 && "${process.execPath}" a.mjs`], folder.root),
      ).toEqual({ code: 0, output: '' })
      expect(fs.readdirSync(folder.path('build'))).toHaveLength(40_000)
    },
  )

  test('watches: each build starts afresh, survives a fault, and removes what is gone', async () => {
    const folder = createFolder({ 'src/a.md': 'a', 'src/b.md': 'b' })
    const errors = []
    const pipeline = Pagewright(folder.root).clean(false).metadata({ runs: [] }).watch(true)
    onTestFinished(() => pipeline.watch(false))
    pipeline.use(
      (files) =>
        void (files['a.md'].contents = Buffer.from(
          `${files['a.md'].contents}${pipeline.metadata().runs.push(0)}`,
        )),
    )
    pipeline.build((error) => error && errors.push(error.code))
    await expect.poll(() => folder.read('build/a.md')).toBe('a1')

    folder.write('src/a.md', md('a: b: c'))
    await expect.poll(() => errors[0]).toBe('invalid_frontmatter')
    folder.write('src/a.md', 'c')
    folder.remove('src/b.md')
    await expect
      .poll(() => [folder.list('build'), folder.read('build/a.md')])
      .toEqual([['a.md'], 'c1'])
  })
})

test('matter.options() governs reading, unless front matter is off', async () => {
  const site = Pagewright(createFolder({ 'src/a.md': '~~~\ncolour: teal\n~~~\nWords\n' }).root)
  site.matter.options({ delimiters: '~~~' })
  expect((await site.process())['a.md']).toMatchObject({
    colour: 'teal',
    contents: Buffer.from('Words\n'),
  })
  expect((await site.frontmatter(false).process())['a.md'].colour).toBeUndefined()
})

describe('as Metalsmith does', () => {
  const project = (files = { 'src/a.md': '' }) => {
    const folder = createFolder(files)
    return [Pagewright(folder.root), folder]
  }

  test('keys that only a site reads may hold anything', async () => {
    const [site] = project({ 'src/a.md': '---\nsitemap: monthly\ntemplates: [a, b]\n---\n' })
    expect((await site.process())['a.md']).toMatchObject({
      sitemap: 'monthly',
      templates: ['a', 'b'],
    })
  })

  test('a falsy plugin is passed over, and contents may be a stream', async () => {
    const [site, folder] = project()
    const log = (files) => void (files.log = { contents: Readable.from(['one ', 'two']) })
    await site.use(false).use([undefined, log]).use(null).build()
    expect(folder.read('build/log')).toBe('one two')
  })

  test('a stream that fails leaves the last output', async () => {
    const [site, folder] = project({ 'src/a.md': '', 'build/old': '' })
    const log = (files) => void (files.log = { contents: fs.createReadStream(folder.path('gone')) })
    await expect(site.use(log).build()).rejects.toThrow(/stream for "log"/)
    expect(folder.exists('build/old')).toBe(true)
  })

  test('run() calls back with the instance, and there is a version', async () => {
    const [site] = project()
    expect(await new Promise((resolve) => site.run({}, (...values) => resolve(values)))).toEqual([
      null,
      {},
      site,
    ])
    expect(Pagewright.version).toMatch(/^2\.7\./)
  })
})
