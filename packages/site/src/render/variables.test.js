import { describe, expect, test } from 'vitest'
import { printTemplate } from '../../../../test/samples.js'
import { buildSite, html, md } from '../../../../test/site.js'

const squeeze = (text) => text.replace(/\s*\n\s*/g, '')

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
    expect(await printTemplate(template, { 'data/x/y.toml': 'z = "deep"' }, options)).toBe(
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
    expect(squeeze(await printTemplate(template, files, { collections: { p: 'p/*' } }))).toBe(
      '&lt;A&gt;<p>One <a href="/p/a/#h">x</a>.</p>h;&lt;B&gt;;<ul><li>a</li></ul>;<p>Body.</p>',
    )
  })

  test('a body keeps its references inside another page', async () => {
    const files = {
      'content/deep/er/a.md': '[b](./b.md#x) ![](a.png)',
      'content/deep/er/b.md': md('slug: moved', '# X'),
      'content/deep/er/a.png': '',
    }
    expect(
      await printTemplate("{{ render('deep/er/a.md') }}", files, { links: { check: 'error' } }),
    ).toBe('<p><a href="/deep/er/moved/#x">b</a> <img src="/deep/er/a.png" alt=""></p>')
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
})

describe("the user's own", () => {
  test('locals `url` and `data` win, and others that are hidden warn', async () => {
    const site = await buildSite(
      {
        'layouts/view.njk': '{{ url }} {{ data.own }} {{ data.file }} {{ url("/v/") }}',
        'data/file.json': '7',
      },
      {
        pages: (site) =>
          site.get('/v', (_, response) =>
            response.view('view', { url: 'U', data: { own: 1 }, env: 2 }),
          ),
      },
    )
    expect(site.page('v')).toBe('U 1 7 /v/')
    expect(site.logged()).toMatch(/local "env" is hidden[^]*1 warning/)
  })
})

test('text stays text', async () => {
  const text = '{{ a }} {% b %} <%= c %> $& $1 $` %MODE% %VITE_X%'
  const site = await buildSite(
    {
      'layouts/default.njk': html(
        '{{ content }}{{ __proto__.x }}{{ x }}<script type="module">console.log({{ title | json }})</script>',
        '<title>{{ title }}</title>',
      ),
      'content/a.md': md(
        'title: "</title></script><b> %MODE%"\n__proto__: { x: polluted, draft: true }',
        text,
      ),
      'data/__proto__.json': '{ "y": 1 }',
    },
    {},
  )
  expect(site.page('a')).toContain(
    `<p>${text.replace('<%= c %>', '&lt;%= c %&gt;').replace('$&', '$$&amp;')}</p>\npolluted<script`,
  )
  expect(site.page('a')).toContain('<title>&lt;/title&gt;&lt;/script&gt;&lt;b&gt; %MODE%</title>')
  expect(site.page(site.outputs().find((path) => path.endsWith('.js')))).toContain('%MODE%')
  expect([{}.x, {}.y]).toEqual([undefined, undefined])
})
