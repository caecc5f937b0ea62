import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { check } from '../../../../test/properties.js'
import { MONTHS, parseDate } from './parse-date.ts'

describe('dates', () => {
  test.each([
    ['2024-03-01', '2024-03-01T00:00'],
    ['2014-1-15', '2014-01-15T00:00'],
    ['2024/03/01', '2024-03-01T00:00'],
    ['20240301', '2024-03-01T00:00'],
    ['2024-02-29T23:30', '2024-02-29T23:30'],
    ['2024-03-01 09:30:00 +0100', '2024-03-01T08:30'],
    ['2024-03-01T09:30:00-08:00', '2024-03-01T17:30'],
    ['January 5, 2024', '2024-01-05T00:00'],
    ['Sept. 3rd 2024 at 2:15 pm', '2024-09-03T14:15'],
    ['5 jan 2024', '2024-01-05T00:00'],
    ['Fri, 05 Jan 2024 10:00:00 GMT', '2024-01-05T10:00'],
    ['25/12/2024', '2024-12-25T00:00'],
    ['12/25/2024', '2024-12-25T00:00'],
  ])('%s', (text, expected) => {
    expect(parseDate(text)).toEqual(new Date(`${expected}Z`))
  })

  test.each([
    ['03/04/2024', 'could be read two ways'],
    ['1.2.2024', 'could be read two ways'],
    ['2023-02-29', 'does not exist'],
    ['2024-13-01', 'does not exist'],
    ['31 April 2024', 'does not exist'],
    ['2024-03-01T25:00', 'does not exist'],
    ['1/2/24', 'is not in a known form'],
    ['soon', 'is not in a known form'],
  ])('%s %s', (text, problem) => {
    expect(parseDate(text)).toBe(problem)
  })
})

test('a day is the same however it is spelled, and exists only if the calendar has it', () => {
  const pad = (value) => String(value).padStart(2, '0')
  const spellings = [
    (y, m, d) => `${y}-${pad(m)}-${pad(d)}`,
    (y, m, d) => `${y}-${m}-${d}`,
    (y, m, d) => `${y}/${pad(m)}/${pad(d)}`,
    (y, m, d) => `${y}-${pad(m)}-${pad(d)}T00:00:00Z`,
    (y, m, d) => `${y}-${pad(m)}-${pad(d)} 05:30 +05:30`,
    (y, m, d) => `${MONTHS[m - 1]} ${d}, ${y}`,
    (y, m, d) => `${d} ${MONTHS[m - 1].slice(0, 3)} ${y}`,
  ]
  const between = (min, max) => fc.integer({ min, max })
  check(
    fc.property(
      between(1900, 2100),
      between(1, 12),
      between(1, 31),
      fc.constantFrom(...spellings),
      (y, m, d, spell) => {
        const date = new Date(Date.UTC(y, m - 1, d))
        expect(parseDate(spell(y, m, d))).toEqual(date.getUTCDate() === d ? date : 'does not exist')
      },
    ),
    2000,
  )
})
