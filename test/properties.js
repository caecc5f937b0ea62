import fc from 'fast-check'
import { parse } from 'parse5'

export const check = (property, numRuns = 500) => fc.assert(property, { seed: 20_240_301, numRuns })
export const joined = (pieces, maxLength = 12, separator = '') =>
  fc
    .array(fc.constantFrom(...pieces), { maxLength, size: 'max' })
    .map((parts) => parts.join(separator))

export const markup = joined(
  [
    '<p>',
    '</p>',
    'text',
    ' < ',
    '>',
    '"',
    '&lt;a href="/code"&gt;',
    '<!--',
    '-->',
    '<!-->',
    '<?x>',
    '</>',
    '<!doctype html>',
    ...'<script>|</script>|<style>|</STYLE >|<textarea>|</textarea>|<title>|</title>'.split('|'),
    '<a href="/a">',
    "<A class='x' HREF='/b?x=1&amp;y=2'>",
    '<img alt="a > b" src=/c>',
    '<a title="<a href=/no>" href="/d"/>',
    '<a href="https://example.com" id="x">',
    '<span class="x">',
  ],
  16,
)

export function localReferences(html) {
  const referencesIn = ({ tagName, attrs, childNodes = [] }) => [
    ...(/^(?:a|img)$/.test(tagName) ? attrs.filter(({ name }) => /^(?:href|src)$/.test(name)) : []),
    ...childNodes.flatMap(referencesIn),
  ]
  // The parser opens a link again in each block that it spans, with the same attributes.
  const found = [...new Set(referencesIn(parse(html)))].map(({ value }) => value)
  return found.filter((url) => url?.startsWith('/'))
}
