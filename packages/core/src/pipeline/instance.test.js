import fs from 'node:fs'
import { sep } from 'node:path'
import { Readable } from 'node:stream'
import Pagewright from 'pagewright'
import { describe, expect, test } from 'vitest'
import { createFolder } from '../../../../test/folder.js'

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

describe('building', () => {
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
