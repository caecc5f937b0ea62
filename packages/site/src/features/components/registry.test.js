import { expect, test } from 'vitest'
import { createComponentSite } from '../../../../../test/components.js'

const KIT = {
  'src/components/card.jsx': `
    export const Card = ({ children }) => <section>{children}</section>
    export const CardTitle = ({ children }) => <h2>{children}</h2>
    export const Show = () => 'THE EXPORT'
    Card.Note = () => <small>member</small>`,
}

test('exports, their members and packages are tags, and the name of a file wins', async () => {
  const site = await createComponentSite(
    {
      ...KIT,
      'content/a.md': '<Card><CardTitle>T</CardTitle><Card.Note /></Card>',
      'content/b.md': '<Show />',
      'content/c.md': '<Separator.Root />',
    },
    { components: ['src/components/**', { Separator: 'radix-ui' }] },
  ).build()
  expect(site.page('a').trim()).toBe('<section><h2>T</h2><small>member</small></section>')
  expect(site.page('b')).toContain('<i>{}</i>')
  expect(site.page('c')).toContain('role="separator"')
  expect(site.outputs().filter((path) => path.endsWith('.js'))).toEqual([])
  expect(site.logged()).toContain('0 warnings')
})

test('a misspelt member is named, with the ones that there are', async () => {
  const site = await createComponentSite({ ...KIT, 'content/a.md': '\n<Card.Nte />' }).build()
  expect(site.logged()).toMatch(/1 warning[^]*a\.md:2:1.*no member "Nte"[^]*Did you mean "Note"/)
})

test('a capitalised tag that is no component is reported, however unlike the known ones', async () => {
  const site = await createComponentSite({
    'content/a.md': 'Text.\n\n<Zeppelin size="2">\n\nx\n\n</Zeppelin>',
  }).build()
  expect(site.logged()).toMatch(/1 warning[^]*a\.md:3:1.*<Zeppelin>/)
})
