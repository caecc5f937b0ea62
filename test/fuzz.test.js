import { expect, test } from 'vitest'
import { repetitiveTexts, troubleWith } from './fuzz.js'
import { PARSERS } from './parsers.js'
import { sized } from './size.js'

test.each(Object.keys(PARSERS))('%s: no text hangs, crashes or takes quadratic time', (name) => {
  const [pieces, parse] = PARSERS[name]
  const texts = repetitiveTexts(pieces, 100).slice(0, sized({ full: Infinity, quick: 5 }))
  for (const text of texts) expect(troubleWith(parse, text), JSON.stringify(text)).toBeUndefined()
})
