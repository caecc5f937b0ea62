import { expect, test } from 'vitest'
import { plainDocument } from '../../source/document.ts'
import { createMarkdownEngine } from '../engine.ts'

test.each([
  [undefined, '“‘A’ b’s ‘*c*’ d’”'],
  ['de', '„‚A‘ b’s ‚*c*‘ d’“'],
  ['de-CH', '«‹A› b’s ‹*c*› d’»'],
  ['fr-CA', '«\u202f“A” b’s “*c*” d’\u202f»'],
  ['ja', '「『A』 b’s 『*c*』 d’」'],
])('quotations in %s have its marks, and apostrophes stay', async (lang, expected) => {
  const engine = await createMarkdownEngine({ typography: true })
  engine.setLanguages(() => lang)
  const text = `"'A' b's '*c*' d'"`
  const { html } = await engine.render(text, plainDocument(text, 'a.md'))
  expect(html.replace(/<\/?em>/g, '*')).toBe(`<p>${expected}</p>\n`)
})
