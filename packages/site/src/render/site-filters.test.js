import { describe, expect, test } from 'vitest'
import { printTemplate } from '../../../../test/samples.js'
import { bare, buildSite, failureOf, md } from '../../../../test/site.js'

describe('variables', () => {
  test('filters', async () => {
    const template = md(
      'date: 2024-03-01T23:05:00Z\ntitle: "</script><!--"',
      "{{ date | date }}|{{ date | date('dddd Do MMM YY [at] h:mm A') }}|{{ nothing | date }}|{{ 'C# & Café' | slug }}|{{ '/t' | absolute }}|{{ { t: title } | json }}|{{ 'a' | shout }}{{ answer }}",
    )
    const options = {
      metadata: { url: 'https://example.com' },
      nunjucks: { filters: { shout: (text) => `${text}!` }, globals: { answer: 42 } },
    }
    expect((await printTemplate(template, {}, options, { base: '/sub/' })).split('|')).toEqual([
      '2024-03-01',
      'Friday 1st Mar 24 at 11:05 PM',
      '',
      'c-sharp-café',
      'https://example.com/sub/t/',
      '{"t":"\\u003c/script\\u003e\\u003c!--"}',
      'a!42',
    ])
  })

  test('a filter can render a template through the environment', async () => {
    const configure = (env) => env.addFilter('card', (word) => env.render('card.njk', { word }))
    expect(
      await printTemplate(
        "{{ 'a' | card }}",
        { 'layouts/card.njk': '({{ word }})' },
        { nunjucks: { configure } },
      ),
    ).toBe('(a)')
  })
})

test('dates take the names of a language, inflected where it does that', async () => {
  const formats = [`'dddd, D MMMM', 'de'`, `'D MMMM', 'pl'`, `'MMMM', 'pl'`, `'MMMMD日', 'ja'`]
  const page = (list) => ({
    ...bare,
    'content/a.njk': list.map((format) => `{{ '2026-03-01' | date(${format}) }}`).join(';'),
  })
  expect((await buildSite(page(formats))).page('a')).toBe('Sonntag, 1 März;1 marca;marzec;3月1日')
  expect(await failureOf(page([`'MMMM', 'german'`]))).toContain('no language "german"')
})

const layout = (code) => ({ 'layouts/default.njk': code })

describe('text from HTML', () => {
  const body = '![](/x.png)\n\nA "b" & `<c>`[^1] d.\n\n[^1]: Note.'
  const whole = 'A &quot;b&quot; &amp; &lt;c&gt; d.'

  test.each([
    ['striptags', whole],
    ['striptags | escape', whole],
    ['striptags | safe', whole],
    ['striptags | trim | upper', whole.replace(/\b[bcd]\b/g, (letter) => letter.toUpperCase())],
    ['striptags | truncate(7, true)', 'A &quot;b&quot; &amp;...'],
    ['striptags | length', '14'],
    ['striptags | json', String.raw`"A \"b\" \u0026 \u003cc\u003e d."`],
  ])('excerpt | %s', async (filters, expected) => {
    const site = await buildSite({
      ...layout(`{{ excerpt | ${filters} }}`),
      'content/a.md': body,
      'public/x.png': '',
    })
    expect(site.page('a')).toBe(expected)
  })
})
