import { defaultValues } from 'pagewright'
import { expect, test } from 'vitest'
import { md } from '../../../../test/folder.js'
import { runPlugins } from '../../../../test/plugins.js'

test('defaultValues: sets, key paths, functions, strategy and buffers', async () => {
  const { files, texts } = await runPlugins(
    {
      'a.md': md('title: Own\nempty: null\nzero: 0\nconfig: { keep: 1 }', 'text'),
      'b.md': ' \n',
      'c.txt': '',
    },
    defaultValues([
      {
        pattern: '*.md',
        defaults: {
          title: 'Lent',
          empty: 'filled',
          zero: 1,
          'config.app': '/app.js',
          contents: 'TO DO',
        },
      },
      {
        pattern: ['*', '!b.md'],
        strategy: 'overwrite',
        defaults: { title: (file, metadata) => `${metadata.name}:${file.title}` },
      },
      { defaults: { '__proto__.polluted': true } },
    ]),
    { name: 'S' },
  )
  expect(files['a.md']).toMatchObject({
    title: 'S:Own',
    empty: 'filled',
    zero: 0,
    config: { keep: 1, app: '/app.js' },
  })
  expect([files['b.md'].title, Buffer.isBuffer(files['b.md'].contents), {}.polluted]).toEqual([
    'Lent',
    true,
    undefined,
  ])
  expect(texts).toEqual({ 'a.md': 'text', 'b.md': 'TO DO', 'c.txt': '' })
  expect(() => defaultValues({ strategy: 'overwite' })).toThrow('overwite')
})
