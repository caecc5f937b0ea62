import Pagewright from 'pagewright'
import { describe, expect, onTestFinished, test } from 'vitest'
import { createFolder, md } from '../../../../test/folder.js'

describe('building', () => {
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
