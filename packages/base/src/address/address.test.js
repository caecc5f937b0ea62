import { posix } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check, joined } from '../../../../test/properties.js'
import { candidatesFor, decodePath, outputOf, urlOf } from './address.ts'

const address = joined([
  '/',
  '/',
  '..',
  '.',
  '\\',
  'a',
  'é',
  'e\u0301',
  ' ',
  '%',
  '%2e',
  '#',
  '?',
  '日',
  "'",
  '(',
  'C:',
  '.html',
])

test('an address is refused, or lies inside the output and is found again by its URL', () => {
  check(
    fc.property(address, (text) => {
      let output
      try {
        output = outputOf(text)
      } catch (error) {
        expect(error.code).toBe('invalid_address')
        return
      }
      expect(posix.resolve('/out', output)).toBe(`/out/${output}`)
      const { pathname, search, hash } = new URL(urlOf(output), 'https://example.com')
      expect(search + hash).toBe('')
      expect(candidatesFor(decodePath(pathname))).toContain(output)
    }),
    3000,
  )
})
