import fc from 'fast-check'
import { parse } from 'parse5'
import { expect, test } from 'vitest'
import { check, joined, localReferences, markup } from '../../../../test/properties.js'
import { sized } from '../../../../test/size.js'
import { findIds } from './outline.ts'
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

const pieces = (list) => joined(list.split('|'), 6)
const element = (names, content) =>
  fc
    .tuple(fc.constantFrom(...names.split('|')), content)
    .map(([tag, inner]) => `<${tag}>${inner}</${tag.split(' ')[0]}>`)
const sequence = (...kinds) =>
  fc.array(fc.oneof(...kinds), { maxLength: 4 }).map((parts) => parts.join(''))

// Elements nest properly, since only a tree builder could follow those that do not.
const { page } = fc.letrec((tie) => {
  const nested = (name) =>
    fc.oneof({ maxDepth: 3, depthIdentifier: 'all' }, fc.constant(''), tie(name))
  return {
    page: sequence(
      pieces('<img id>|<br>|text| < |<!--<img id>-->|<!-->|<?x <img id>|<![CDATA[ > <img id> ]]>'),
      element('script|SCRIPT id', pieces('<!--|-->|<!-->|<script>|<script |<scripts>|<img id>|-')),
      element(
        'script',
        pieces('x|<img id>').map((text) => `<!--<script></script>${text}-->`),
      ),
      element('style|title id|textarea|xmp|iframe', pieces('<img id>|<!--|<![CDATA[|</styles>')),
      element('div|section id', nested('page')),
      element('svg|svg id|svg x=y/', nested('svg')),
      element('math', element('mtext|annotation-xml encoding="text/html"', nested('page'))),
      pieces('<svg/>|<svg><g><p></p>|<svg><style><img id>|<math><![CDATA[><img id>]]></math>'),
    ),
    svg: sequence(
      pieces('<path id />|<style/>|<title/>|<![CDATA[ > <g id/> </style> ]]>|<!--</style>-->|a>b'),
      element('g|style|style id|script|textarea|svg', nested('svg')),
      element('foreignObject|desc|title', nested('page')),
    ),
  }
})

function idsByParse5(node) {
  const own = node.attrs?.filter(({ name }) => name === 'id').map(({ value }) => value) ?? []
  return [...own, ...(node.childNodes ?? []).flatMap(idsByParse5)]
}

test('the tags found are those that parse5 finds', () => {
  check(
    fc.property(page, (text) => {
      let count = 0
      const html = `<body>${text.replace(/ id\b/g, () => ` id="${count++}"`)}<img id="last">`
      expect(findIds(html)).toEqual(idsByParse5(parse(html)))
    }),
    sized({ full: 20_000, quick: 2000 }),
  )
})

test('a style in SVG has its text, with any CDATA', () => {
  const html = '<svg><style><![CDATA[ a > b {} </style> ]]></style></svg>'
  const { end, endTag } = scanTags(html)[1]
  expect(html.slice(end, endTag.start)).toBe('<![CDATA[ a > b {} </style> ]]>')
})

test('a component that closes itself hides nothing after it', () => {
  expect(findIds('<Title /><Textarea a="b"/><p id="a"><textarea/><p id="b">')).toEqual(['a'])
})
