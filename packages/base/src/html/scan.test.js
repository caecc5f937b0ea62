import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check, localReferences, markup } from '../../../../test/properties.js'
import { scanReferences, scanTags } from './scan.ts'

test('jumping over plain markup finds the references that parsing all of it does', () => {
  const of = (tags) =>
    tags.flatMap(({ attributes }) =>
      attributes
        .filter(({ name, value }) => /^(?:href|src)$/.test(name) && value.startsWith('/'))
        .map(({ value }) => value),
    )
  check(
    fc.property(markup, (html) => {
      expect(of(scanTags(html))).toEqual(localReferences(html))
      expect(of(scanReferences(html))).toEqual(localReferences(html))
    }),
    5000,
  )
})
