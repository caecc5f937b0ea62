import { expect, test } from 'vitest'
import { createComponentSite } from '../../../../test/components.js'

test("a file's framework comes from what it imports, not from its text", async () => {
  const site = await createComponentSite({
    'src/components/Note.jsx': `// import { ref } from 'vue'
      export default () => <code>{"import App from './App.vue'"}</code>`,
    'content/a.md': '<Note />',
  }).build()
  expect(site.page('a')).toMatch(/<code>import App from/)
})

test('a Lit class is named as one', async () => {
  const site = createComponentSite({
    'node_modules/lit/package.json': '{ "name": "lit", "type": "module", "main": "index.js" }',
    'node_modules/lit/index.js': 'export class LitElement {}',
    'src/components/Card.js': `import { LitElement } from 'lit'
      export default class extends LitElement {}`,
    'content/a.md': '<Card />',
  })
  expect(await site.failure()).toMatch(/<Card> is a Lit component[^]*write its own tag/)
})
