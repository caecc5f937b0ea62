import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { createFolder } from '../../../../test/folder.js'
import { Folder } from './folder.ts'

describe('folders', () => {
  test("leave out editors' files", () => {
    const litter = [
      'a.md~',
      '.a.md.swp',
      '#a.md#',
      '.#a.md',
      'a.md.tmp',
      'a.md___jb_tmp___',
      '~$a.docx',
      'Thumbs.db',
      '.git/x',
      '4913',
    ]
    const { root } = createFolder(
      Object.fromEntries([...litter, 'a.md', '#1.md'].map((name) => [name, ''])),
    )
    expect([...new Folder(root).files.keys()]).toEqual(['#1.md', 'a.md'])
  })

  test.skipIf(process.platform === 'win32')('hold names that a glob would trip on', () => {
    const names = ['(a)/[b].md', '*/!c.md', 'line\nbreak/d\ne.md', '{f,g}.md']
    const { root } = createFolder(Object.fromEntries(names.map((name) => [name, ''])), '[site] (1)')
    expect([...new Folder(root).files.keys()]).toEqual(names)
  })

  test.skipIf(process.platform === 'win32')('follow links, but not in circles', () => {
    const folder = createFolder({
      'content/a/x.md': '',
      'content/b/y.md': '',
      'elsewhere/z.md': '',
    })
    const links = {
      'a/up': '..',
      'a/self': 'self',
      'a/gone': 'nowhere',
      'a/to-b': '../b',
      'b/to-a': '../a',
      far: '../elsewhere',
      'one.md': '../elsewhere/z.md',
    }
    for (const [name, target] of Object.entries(links)) {
      fs.symlinkSync(target, folder.path('content', name))
    }
    expect([...new Folder(folder.path('content')).files.keys()]).toEqual([
      'a/to-b/y.md',
      'a/x.md',
      'b/to-a/x.md',
      'b/y.md',
      'far/z.md',
      'one.md',
    ])
  })
})
