import nunjucks from 'nunjucks'
import { describe, expect, onTestFinished, test } from 'vitest'
import { printTemplate } from '../../../../test/samples.js'
import { bare, buildSite } from '../../../../test/site.js'

describe('variables', () => {
  test('asynchronous filters, loops, includes and macros work as in Nunjucks', async () => {
    const files = {
      'layouts/m.njk': '{% macro link(to) %}{{ url(to) }}{% endmacro %}',
      'layouts/row.njk': '{{ loop.index }}/{{ loop.length }}{{ "." if loop.last }}',
      'content/_parts/own.njk': 'own',
    }
    const configure = (env) =>
      env.addFilter('later', (text, done) => setTimeout(() => done(null, `${text}!`)), true)
    const template = `{% import "m.njk" as m %}{{ m.link('/t') }} {% for i in [1, 2] %}{% include "row.njk" %}{% endfor %} {% include "./_parts/own.njk" %}{% include "no" ignore missing %} {{ 'a' | later }}`
    expect(await printTemplate(template, files, { nunjucks: { configure } })).toBe(
      '/t/ 1/22/2. own a!',
    )
  })
})

test('installJinjaCompat() gives slices', async () => {
  const site = await buildSite(
    { ...bare, 'content/a.njk': '{% set list = [1, 2, 3] %}{{ list[1:] }}' },
    { nunjucks: { configure: () => onTestFinished(nunjucks.installJinjaCompat()) } },
  )
  expect(site.page('a')).toBe('2,3')
})
