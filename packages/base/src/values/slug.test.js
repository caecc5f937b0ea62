import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check } from '../../../../test/properties.js'
import { slugify } from './slug.ts'

test('a slug is one safe part of a path, and its own slug', () => {
  check(
    fc.property(
      fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => text.trim()),
      (text) => {
        expect(slugify(text)).toMatch(/^[^\s/\\.#?%]+$/)
        expect(slugify(slugify(text))).toBe(slugify(text).normalize('NFC'))
      },
    ),
  )
})
