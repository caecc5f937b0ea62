import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check, localReferences, markup } from '../../../../test/properties.js'
import { rewriteHtml } from './rewrite.ts'

test('rewriting changes every reference, and nothing else', () => {
  check(
    fc.property(markup, (html) => {
      expect(rewriteHtml(html, (url) => url)).toBe(html)
      const moved = rewriteHtml(html, (url) => (url.startsWith('/') ? `/"base"${url}` : url))
      expect(localReferences(moved)).toEqual(localReferences(html).map((url) => `/"base"${url}`))
      expect(moved.match(/<!--|text|\/code|\/no/g)).toEqual(html.match(/<!--|text|\/code|\/no/g))
    }),
    2000,
  )
})
