import { describe, expect, test } from 'vitest'
import { printTemplate } from '../../../../test/samples.js'
import { bare, buildSite, failureOf, md } from '../../../../test/site.js'

const squeeze = (text) => text.replace(/\s*\n\s*/g, '')

describe('Markdown as a template', () => {
  const text =
    '{{ 1 + 1 }} `{{ a }}`\n\n```\n{% if %} #}\n```\n\n{% raw %}\n~~~\n{{ b }}\n~~~\n{% endraw %}'
  const rendered =
    '<p>2 <code>{{ a }}</code></p><pre><code>{% if %} #}</code></pre><pre><code>{{ b }}</code></pre>'

  test('is asked for by key, name or option, and leaves code alone', async () => {
    const site = await buildSite({
      ...bare,
      'content/a.md': md('templates: true', text),
      'content/b.njk.md': text,
      'content/c.md': '{{ 1 }}',
    })
    expect(['a', 'b', 'c'].map((name) => squeeze(site.page(name)))).toEqual([
      rendered,
      rendered,
      '<p>{{ 1 }}</p>',
    ])
    const all = await buildSite(
      { ...bare, 'content/a.md': '{{ 1 }}', 'content/b.md': md('templates: false', '{{ 1 }}') },
      { markdown: { templates: true } },
    )
    expect(['a', 'b'].map(all.page)).toEqual(['<p>1</p>\n', '<p>{{ 1 }}</p>\n'])
  })

  test('can be listed and read by code, although a plugin is asynchronous', async () => {
    const slow = () => () => new Promise((resolve) => setTimeout(resolve))
    const pages = (site) => void (site.locals.length = site.files('p/*')[0].content.length)
    const files = { 'content/p/a.njk.md': '{{ 1 }}', 'content/p/b.njk.md': '{{ 2 }}' }
    const template = '{% for p in collections.p %}{{ render(p) | striptags }}{% endfor %}'
    const options = { collections: { p: 'p/*' }, markdown: { remarkPlugins: [slow] } }
    expect(await printTemplate(template, files, options)).toBe('12')
    expect(await printTemplate('{{ length }}', files, { ...options, pages })).toBe('9')
  })
})

describe('a fault is shown at its own file and line', () => {
  const page = { 'content/a.md': 'x' }
  test.each([
    [
      'bad syntax after front matter',
      { 'content/a.njk': md('a: 1', '\n{% if %}') },
      /content\/a\.njk:5:\d+: Invalid Nunjucks/,
    ],
    ['an unclosed tag', { 'content/a.njk': '\n{% for a in b %}' }, /content\/a\.njk:2/],
    [
      'in a block',
      {
        ...page,
        'layouts/default.njk': '{% extends "base" %}\n{% block a %}\n{{ 1 | nope }}{% endblock %}',
        'layouts/base.njk': '{% block a %}{% endblock %}',
      },
      /default\.njk:3.*nope.*while making content\/a\.md/,
    ],
    [
      'after a block',
      {
        ...page,
        'layouts/default.njk': '{% extends "base" %}{% block a %}{{ 1 }}{% endblock %}',
        'layouts/base.njk': '{% block a %}{% endblock %}\n{{ nope() }}',
      },
      /base\.njk:2.*nope/,
    ],
    [
      'in an include',
      {
        ...page,
        'layouts/default.njk': '{% for i in [1] %}{% include "part" %}{% endfor %}',
        'layouts/part.njk': '\n\n{{ a b }}',
      },
      /part\.njk:3/,
    ],
    [
      'a missing include',
      { ...page, 'layouts/default.njk': '\n{% include "gone.njk" %}' },
      /default\.njk:2.*gone\.njk/,
    ],
    [
      'a missing layout',
      { 'content/a.md': md('a: 1\nlayout: psot'), 'layouts/post.njk': '' },
      /a\.md:3[^]*Did you mean "post"/,
    ],
    [
      'a layout outside its folder',
      { 'content/a.md': md('layout: ../package.json') },
      /a\.md:2.*no layout/,
    ],
    [
      'a cycle of layouts',
      {
        'content/a.md': md('layout: x'),
        'layouts/x.njk': md('layout: y'),
        'layouts/y.njk': md('layout: x'),
      },
      /y\.njk:2.*x\.njk > y\.njk > x\.njk/,
    ],
    [
      'a cycle of extends',
      { ...page, 'layouts/default.njk': '{% extends "default.njk" %}' },
      /default\.njk:1.*100 levels/,
    ],
    [
      'a cycle of includes',
      { ...page, 'layouts/default.njk': '{% include "default.njk" %}{% include "default.njk" %}' },
      /default\.njk:1.*100 levels/,
    ],
    [
      'a page that includes itself',
      { 'content/a.njk': "\n{{ render('a.njk') }}" },
      /a\.njk:2.*its own content/,
    ],
    [
      'in templated Markdown',
      { 'content/a.md': md('templates: true', '`x`\n\n{{ nope() }}') },
      /a\.md:6/,
    ],
    ['a bad date', { 'content/a.njk': "\n{{ '03/04/2024' | date }}" }, /a\.njk:2.*two ways/],
    ['in EJS', { 'content/a.ejs': md('a: 1', '\n<%= nope %>') }, /a\.ejs:5: nope is not defined/],
    [
      'in an EJS include',
      { 'content/a.ejs': "<%- include('part') %>", 'layouts/part.ejs': '\n<%= a.b %>' },
      /part\.ejs:2: a is not defined/,
    ],
    ['bad JavaScript in EJS', { 'content/a.ejs': 'a\nb\n<% if ( %>\nc' }, /a\.ejs:3: Invalid EJS/],
    [
      'a cycle in EJS',
      { 'content/a.ejs': "<%- include('part') %>", 'layouts/part.ejs': "<%- include('part') %>" },
      /part\.ejs:1.*100 levels/,
    ],
  ])('%s', async (_, files, message) => expect(await failureOf(files)).toMatch(message))

  test('and once, however many pages meet it', async () => {
    const message = await failureOf({
      'content/a.md': '',
      'content/b.md': '',
      'layouts/default.njk': '{{ nope() }}',
    })
    expect(message.match(/template_failed/g)).toHaveLength(1)
  })
})

test('an id in templated Markdown is no comment, and a callout gives an excerpt its text', async () => {
  const site = await buildSite(
    {
      'layouts/default.njk': '{{ headings[0].id }} {{ excerpt }}',
      'content/a.njk.md': '# {{ 1 }} {#one}\n\n{# no #}\n\n> [!TIP]\n> Text',
    },
    { markdown: { attributes: true, callouts: true } },
  )
  expect(site.page('a')).toBe('one <p>Text</p>')
})
