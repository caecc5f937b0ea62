import { expect, test } from 'vitest'
import { render } from '../../../../test/markdown.js'
import { createMarkdownEngine } from './engine.ts'

const cause = new Error('No ice.')
const fine = () => () => {}
const remarkSkate = () => () => {
  throw cause
}
const choosy = () => {
  throw cause
}

test.each([
  [{ remarkPlugins: [fine, remarkSkate] }, 'remarkSkate (remarkPlugins[1])'],
  [{ remarkPlugins: [[remarkSkate, {}]], parser: 'remark' }, 'remarkSkate (remarkPlugins[0])'],
  [
    { remarkPlugins: [fine], rehypePlugins: [() => () => Promise.reject(cause)] },
    'rehypePlugins[0]',
  ],
  [{ remarkPlugins: [fine, choosy] }, 'choosy (remarkPlugins[1])'],
  [{ rehypePlugins: [choosy, fine] }, 'choosy (rehypePlugins[0])'],
])('a plugin that throws is named: %#', async (options, name) => {
  await expect(
    createMarkdownEngine(options).then((engine) => render(engine, 'Text')),
  ).rejects.toMatchObject({ reason: `The plugin ${name} failed: No ice.`, cause })
})
