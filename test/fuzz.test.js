import { expect, test } from 'vitest'
import { repetitiveTexts, troubleWith } from './fuzz.js'
import { PARSERS } from './parsers.js'
import { sized } from './size.js'

test.each(Object.keys(PARSERS))('%s: no text hangs, crashes or takes quadratic time', (name) => {
  const [pieces, parse] = PARSERS[name]
  const texts = repetitiveTexts(pieces, 60).slice(0, sized({ full: Infinity, quick: 5 }))
  for (const text of texts) expect(troubleWith(parse, text), JSON.stringify(text)).toBeUndefined()
})

test.each([
  ['props in templates', '="', '{{ a }}', ''],
  ['capitalized tags', '<A', ' a="b"', ''],
  ['striptags', '<a', ' a="b"', ''],
  ['container lines', 'a', ' ', 'a'],
  ['fence lines', '{', 'a', ''],
  ['marks in code', 'a', ' ', '[!code ++]/*'],
  ['regions', '# ', '{#', ''],
  ['includes', '<!--@include: a', '`', ''],
])('%s: %j and a run of %j is read in linear time', (name, ...text) => {
  expect(troubleWith(PARSERS[name][1], text)).toBeUndefined()
})
