import { inPlace } from 'pagewright'
import { describe, expect, test } from 'vitest'
import { runPlugins } from '../../../../test/plugins.js'

describe('inPlace', () => {
  test('the extension rules', async () => {
    const sources = {
      'a.hbs': '{{n}}',
      'b.hbs.html': '{{n}}',
      'c.html.hbs': '{{n}}',
      'd.css.hbs': '{{n}}',
      'v1.2.hbs': '{{n}}',
      'e.txt': '{{n}}',
    }
    const { texts } = await runPlugins(sources, inPlace({ transform: 'handlebars' }), { n: 1 })
    expect(texts).toEqual({
      'a.html': '1',
      'b.html': '1',
      'c.html': '1',
      'd.css': '1',
      'v1.2.html': '1',
      'e.txt': '{{n}}',
    })
  })

  test('several passes, in either order of extensions', async () => {
    const passes = [
      inPlace({ transform: 'jstransformer-handlebars', extname: null }),
      inPlace('marked'),
    ]
    const { texts } = await runPlugins(
      { 'a.hbs.md': '*{{n}}*', 'b.md.hbs': '*{{n}}*', 'c.hbs': '' },
      passes,
      { n: 1 },
    )
    expect(texts).toEqual({ 'a.html': '<p><em>1</em></p>', 'b.html': '<p><em>1</em></p>', c: '' })
  })

  const shout = { name: 'shout', inputFormats: ['up'], outputFormat: 'txt' }
  test.each([
    { ...shout, render: (text, { mark }, { n }) => text + mark + n },
    { ...shout, renderAsync: async (text, { mark }, { n }) => ({ body: text + mark + n }) },
    {
      ...shout,
      compile:
        (text, { mark }) =>
        ({ n }) =>
          text + mark + n,
    },
    { ...shout, compileAsync: async (text, { mark }) => ({ fn: ({ n }) => text + mark + n }) },
    './shout.mjs',
  ])('a transformer of its own %#', async (transform) => {
    const module =
      "export default { name: 'up', outputFormat: 'txt', render: (text, o, l) => text + o.mark + l.n }"
    const plugin = inPlace({
      transform,
      pattern: 'a*',
      extname: '.log',
      engineOptions: { mark: '!' },
    })
    expect(
      (await runPlugins({ 'a.up': 'x', 'b.up': 'y', '/shout.mjs': module }, plugin, { n: 1 }))
        .texts,
    ).toEqual({ 'a.log': 'x!1', 'b.up': 'y' })
  })

  test('faults name the file or the package', async () => {
    await expect(runPlugins({ 'a.hbs': '{{#if}}' }, inPlace('handlebars'))).rejects.toMatchObject({
      file: expect.stringMatching(/a\.hbs$/),
    })
    await expect(runPlugins({ a: '' }, inPlace('nothing'))).rejects.toMatchObject({
      hint: expect.stringContaining('jstransformer-nothing'),
    })
  })
})
