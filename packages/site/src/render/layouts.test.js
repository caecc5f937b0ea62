import { describe, expect, test } from 'vitest'
import { buildSite, html, md } from '../../../../test/site.js'

const squeeze = (text) => text.replace(/\s*\n\s*/g, '')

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
