import fs from 'node:fs'
import { sep } from 'node:path'
import Pagewright from 'pagewright'
import { describe, expect, test } from 'vitest'
import { createFolder, md } from '../../../../test/folder.js'

const keys = (files) => Object.keys(files).map((key) => key.replaceAll(sep, '/'))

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

test('matter.options() governs reading, unless front matter is off', async () => {
  const site = Pagewright(createFolder({ 'src/a.md': '~~~\ncolour: teal\n~~~\nWords\n' }).root)
  site.matter.options({ delimiters: '~~~' })
  expect((await site.process())['a.md']).toMatchObject({
    colour: 'teal',
    contents: Buffer.from('Words\n'),
  })
  expect((await site.frontmatter(false).process())['a.md'].colour).toBeUndefined()
})
