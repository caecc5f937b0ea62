import { expect, test } from 'vitest'
import { describeLanguage, describeLanguages } from './language-tags.ts'

test.each([
  ['de', 'de', 'Deutsch', 'ltr'],
  ['fa', 'fa', 'فارسی', 'rtl'],
  ['PT-br', 'pt-BR', 'português (Brasil)', 'ltr'],
  ['tl', 'tl', 'Filipino', 'ltr'],
])('%s has its own name and direction', (tag, lang, name, dir) => {
  expect(describeLanguage(tag)).toEqual({ lang, name, dir })
})

test('the script decides the direction', () => {
  const tags = ['he', 'dv', 'az-Arab', 'az', 'ar-Latn']
  expect(tags.map((tag) => describeLanguage(tag).dir).join(' ')).toBe('rtl rtl rtl ltr ltr')
})

test.each([
  [['en', 'german'], 'has "german", which is no language'],
  [['en', 'pt_BR'], 'has "pt_BR", which is no language'],
  [['../x'], 'which is no language'],
  [[''], 'which is no language'],
  [['de', 'DE'], 'has "DE" twice'],
  [[], 'is empty'],
])('%j is an error', (tags, message) => {
  expect(() => describeLanguages(tags)).toThrow(message)
})
