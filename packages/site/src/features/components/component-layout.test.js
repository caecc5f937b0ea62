import { expect, test } from 'vitest'
import { createComponentSite } from '../../../../../test/components.js'
import { md } from '../../../../../test/site.js'

const inLayout = (name) => md(`title: T\nlayout: ${name}`, 'BODY')

test('a layout may be a whole page, a part, or a part in another', async () => {
  const site = await createComponentSite(
    {
      'layouts/whole.jsx': `import '../src/components/note.css'
        import { use } from 'react'
        import { Theme } from '../src/theme.js'
        export default ({ children }) => <html><head /><body className={use(Theme)}>{children}</body></html>`,
      'layouts/part.jsx': 'export default ({ children }) => <main>{children}</main>',
      'layouts/inner.jsx': `export const layout = 'whole'
        export default ({ title, children }) => <article title={title}>{children}</article>`,
      'layouts/both.jsx': 'export default () => "COMPONENT"',
      'layouts/both.njk': 'TEMPLATE',
      'content/whole.md': inLayout('whole'),
      'content/part.md': inLayout('part.jsx'),
      'content/inner.md': inLayout('inner'),
      'content/both.md': inLayout('both'),
    },
    { providers: 'src/providers.jsx' },
  ).build()
  expect(site.page('whole')).toMatch(
    /^<!doctype html><html><head><link rel="stylesheet"[^>]*><\/head><body class="T"><p>BODY/,
  )
  expect(site.page('part')).toMatch(/<title>T<\/title>[^]*<main><p>BODY<\/p>\s*<\/main>/)
  expect(site.page('inner')).toContain('<body class="T"><article title="T"><p>BODY')
  expect(site.page('both')).toBe('TEMPLATE')
  expect(site.outputs().filter((path) => path.endsWith('.js'))).toEqual([])
  expect(site.logged()).toContain('0 warnings')
})

test('layouts that name each other are a fault', async () => {
  const names = (other) => `export const layout = '${other}'\nexport default () => <p />`
  const site = createComponentSite({
    'layouts/a.jsx': names('b'),
    'layouts/b.jsx': names('a'),
    'content/a.md': inLayout('a'),
  })
  expect(await site.failure()).toContain('a.jsx > b.jsx > a.jsx')
})

test('a directive in a layout, which would do nothing, is a warning', async () => {
  const site = await createComponentSite({
    'layouts/a.jsx': `import Title from '../src/components/Title.jsx'
      export default () => <Title client:load />`,
    'content/a.md': inLayout('a'),
  }).build()
  expect(site.logged()).toMatch(/a\.jsx:2:.*does nothing[^]*<Island name="Title" client="load"/)
})

test('without `components`, the remedy is that option', async () => {
  const create = (name) =>
    createComponentSite(
      { 'layouts/shell.jsx': 'export default () => <p />', 'content/a.md': inLayout(name) },
      { components: undefined },
    )
  expect(await create('shell').failure()).toMatch(/shell\.jsx is a component.*`components`/)
  expect((await create('shell.jsx').build()).logged()).toMatch(
    /1 warning[^]*shell\.jsx.*as a template[^]*`components`/,
  )
})
