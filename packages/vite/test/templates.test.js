import nunjucks from 'nunjucks'
import { describe, expect, test, onTestFinished } from 'vitest'
import { bare, buildSite, failureOf, html, md } from '../../../test/site.js'

const squeeze = (text) => text.replace(/\s*\n\s*/g, '')
/** What a template prints, as the page `/t/`. */
const print = async (template, files = {}, options = {}, vite = {}) =>
  (await buildSite({ ...bare, ...files, 'content/t.njk': template }, options, vite))
    .page('t')
    .trim()

describe('variables', () => {
  test('win in the documented order', async () => {
    const template = md(
      'b: entry\nc: entry\ndata: entry\nurl: /fake/\nsource: fake\nname: Own',
      '{{ a }} {{ b }} {{ c }} {{ site.b }} {{ data.x.y.z }} {{ page.url }} {{ url }} {{ source }} {{ name }} {{ frontMatter.url }} {{ env.BASE_URL }}',
    )
    const options = {
      metadata: { a: 'meta', b: 'meta' },
      pages: (site) => site.generate({ source: 't.njk', dest: 't/', locals: { c: 'local' } }),
    }
    expect(await print(template, { 'data/x/y.toml': 'z = "deep"' }, options)).toBe(
      'meta entry local meta deep /t/ /t/ t.njk Own /fake/ /',
    )
  })

  test("an entry's HTML is printed as HTML, and its front matter as text", async () => {
    const files = {
      'content/p/a.md': md('title: <A>', 'One [x](#h).\n\n## H\n\nTwo.'),
      'content/p/b.md': md('excerpt: <B>'),
      'content/p/c.md': '- a <!-- more --> b\n- c',
    }
    const template =
      '{% for p in collections.p %}{{ p.title }}{{ p.excerpt }}{{ p.headings[0].id }};{% endfor %}{{ collections.p[1].content }}'
    expect(squeeze(await print(template, files, { collections: { p: 'p/*' } }))).toBe(
      '&lt;A&gt;<p>One <a href="/p/a/#h">x</a>.</p>h;&lt;B&gt;;<ul><li>a</li></ul>;<p>Body.</p>',
    )
  })

  test('a body keeps its references inside another page', async () => {
    const files = {
      'content/deep/er/a.md': '[b](./b.md#x) ![](a.png)',
      'content/deep/er/b.md': md('slug: moved', '# X'),
      'content/deep/er/a.png': '',
    }
    expect(await print("{{ render('deep/er/a.md') }}", files, { links: { check: 'error' } })).toBe(
      '<p><a href="/deep/er/moved/#x">b</a> <img src="/deep/er/a.png" alt=""></p>',
    )
  })

  test('filters', async () => {
    const template = md(
      'date: 2024-03-01T23:05:00Z\ntitle: "</script><!--"',
      "{{ date | date }}|{{ date | date('dddd Do MMM YY [at] h:mm A') }}|{{ nothing | date }}|{{ 'C# & Café' | slug }}|{{ '/t' | absolute }}|{{ { t: title } | json }}|{{ 'a' | shout }}{{ answer }}",
    )
    const options = {
      metadata: { url: 'https://example.com' },
      nunjucks: { filters: { shout: (text) => `${text}!` }, globals: { answer: 42 } },
    }
    expect((await print(template, {}, options, { base: '/sub/' })).split('|')).toEqual([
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
      await print(
        "{{ 'a' | card }}",
        { 'layouts/card.njk': '({{ word }})' },
        { nunjucks: { configure } },
      ),
    ).toBe('(a)')
  })

  test('a collection is fit for JSON', async () => {
    const site = await buildSite(
      {
        'content/a.md': md('title: A', 'a'),
        'content/b.md': 'b',
        'content/all.json.njk': '{{ collections.all | json }}',
      },
      { collections: { all: '*.md' } },
    )
    expect(JSON.parse(site.page('all.json'))[0]).toEqual({
      title: 'A',
      url: '/a/',
      source: 'a.md',
      name: 'a',
      slug: 'a',
      content: '<p>a</p>\n',
      excerpt: '<p>a</p>',
      headings: [],
    })
  })

  test('asynchronous filters, loops, includes and macros work as in Nunjucks', async () => {
    const files = {
      'layouts/m.njk': '{% macro link(to) %}{{ url(to) }}{% endmacro %}',
      'layouts/row.njk': '{{ loop.index }}/{{ loop.length }}{{ "." if loop.last }}',
      'content/_parts/own.njk': 'own',
    }
    const configure = (env) =>
      env.addFilter('later', (text, done) => setTimeout(() => done(null, `${text}!`)), true)
    const template = `{% import "m.njk" as m %}{{ m.link('/t') }} {% for i in [1, 2] %}{% include "row.njk" %}{% endfor %} {% include "./_parts/own.njk" %}{% include "no" ignore missing %} {{ 'a' | later }}`
    expect(await print(template, files, { nunjucks: { configure } })).toBe('/t/ 1/22/2. own a!')
  })
})

describe('layouts', () => {
  const base = {
    'layouts/base.html':
      '[{% block head %}H{% endblock %}|{% block body %}{{ content }}{% endblock %}]',
  }

  test.each([
    ['by contents', { 'layouts/x.njk': '({{ contents }})' }, '(*a*)'],
    ['by item_body', { 'layouts/x.njk': '({% block item_body %}no{% endblock %})' }, '(*a*)'],
    ['in EJS', { 'layouts/x.ejs': '(<%- content %><%= title %>)' }, '(*a*&lt;T&gt;)'],
    [
      'nested, with their own front matter',
      {
        'layouts/x.njk': md(
          'layout: base\ntitle: L\nown: O',
          '({{ content }}{{ title }}{{ own }})',
        ),
      },
      '[H|(*a*&lt;T&gt;O)]',
    ],
    [
      'that extend',
      {
        'layouts/x.njk':
          '{% extends "base.html" %}{% block body %}({% block item_body %}{% endblock %}){% endblock %}',
      },
      '[H|(*a*)]',
    ],
    [
      'that fill blocks further out',
      {
        'layouts/x.njk': md(
          'layout: base',
          '{% block head %}{{ super() }}X{% endblock %}{% block body %}({{ content }}){% endblock %}',
        ),
      },
      '[HX|(*a*)]',
    ],
  ])('%s', async (_, files, expected) => {
    const site = await buildSite({
      ...base,
      ...files,
      'content/a.html': md('layout: x\ntitle: <T>', '*a*'),
    })
    expect(squeeze(site.page('a'))).toBe(expected)
  })

  test('a template page fills blocks, with what it has set, and the rest is its content', async () => {
    const site = await buildSite({
      ...base,
      'content/a.njk': md(
        'layout: base.html',
        '{% set n = 1 %}{% block head %}{{ n }}{% endblock %}rest{% block own %}!{% endblock %}',
      ),
    })
    expect(squeeze(site.page('a'))).toBe('[1|rest!]')
  })

  test('are left off whole documents, what extends one, and on request', async () => {
    const whole = `<!-- note -->\n${html('w')}`
    const site = await buildSite({
      ...base,
      'layouts/default.njk': 'NO',
      'content/a.html': whole,
      'content/b.njk': '{% extends "base.html" %}',
      'content/c.md': md('layout: false', 'c'),
    })
    expect(['a', 'b', 'c'].map(site.page)).toEqual([whole, '[H|]', '<p>c</p>\n'])
  })

  test('the built-in one is a plain document', async () => {
    expect((await buildSite({ 'content/a.md': '# First & last' })).page('a')).toMatch(
      /^<!doctype html>[^]*<title>First &amp; last<\/title>[^]*<h1 id="first--last">/,
    )
  })
})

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
    expect(await print(template, files, options)).toBe('12')
    expect(await print('{{ length }}', files, { ...options, pages })).toBe('9')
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

test('installJinjaCompat() gives slices', async () => {
  const site = await buildSite(
    { ...bare, 'content/a.njk': '{% set list = [1, 2, 3] %}{{ list[1:] }}' },
    { nunjucks: { configure: () => onTestFinished(nunjucks.installJinjaCompat()) } },
  )
  expect(site.page('a')).toBe('2,3')
})
