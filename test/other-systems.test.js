import { expect, test } from 'vitest'
import { buildSite, html, md } from './site.js'

const strict = { links: { check: 'error' } }
const bodyOf = (page) => /<body>([^]*)<\/body>/.exec(page)[1].replace(/\s*\n\s*/g, '')

test('in the manner of kartoffeldruck', async () => {
  const listing = `{% block body %}{{ tag }}
    {% for item in items %}<a href="{{ relative(item.name) }}">{{ item.title }}</a>{{ render(item) }}{% endfor %}
    {% if page.previousRef != null %}<a href="{{ relative(page.previousRef) }}">back</a>{% endif %}
    {% if page.nextRef != null %}<a href="{{ relative(page.nextRef) }}">on</a>{% endif %}
  {% endblock %}`
  const site = await buildSite(
    {
      'templates/base.html': html(
        '{% block body %}{% block item_body %}{% endblock %}{% endblock %}<nav>{% for name, _ in byTag %}{{ name }},{% endfor %}</nav>',
        '{% block header %}{% endblock %}',
      ),
      'pages/walks/ridge.md': md(
        'title: Ridge\nlayout: base\ntags: [high, long]\npublished: true',
        "# {{ title }}\n\n[who]({{ relative('who') }}) ![map]({{ assets }}/map.png)",
      ),
      'pages/walks/shore.md': md('title: Shore\nlayout: base\ntags: [long]', 'Flat.'),
      'pages/who.html':
        '{% extends "base.html" %}{% block header %}<title>Who</title>{% endblock %}{% block body %}Us{% endblock %}',
      'pages/_list.html': md('layout: base', listing),
      'public/assets/map.png': '',
    },
    {
      ...strict,
      content: 'pages',
      layouts: 'templates',
      markdown: { templates: true },
      pages(druck) {
        const walks = druck.files('walks/*.md')
        druck.generate({ source: 'walks/*.md', dest: ':name/index.html' })
        druck.generate({
          source: '_list.html',
          dest: '_unpublished/:page/index.html',
          locals: { items: walks.filter((walk) => !walk.published) },
          paginate: 5,
        })
        const byTag = (druck.locals.byTag = {})
        for (const walk of walks) {
          for (const tag of walk.tags) (byTag[tag] ??= { tag, items: [] }).items.push(walk)
        }
        for (const locals of Object.values(byTag)) {
          druck.generate({
            source: '_list.html',
            dest: '_by/:tag/:page/index.html',
            locals,
            paginate: 1,
          })
        }
      },
    },
  )
  const ridge = (up) =>
    `<h1 id="ridge">Ridge</h1><p><a href="${up}who/">who</a> <img src="${up}assets/map.png" alt="map"></p>`
  const nav = '<nav>high,long,</nav>'
  expect(bodyOf(site.page('walks/ridge'))).toBe(ridge('../../') + nav)
  expect(bodyOf(site.page('_by/long'))).toBe(
    `long<a href="../../walks/ridge/">Ridge</a>${ridge('../../')}<a href="../../_by/long/2/">on</a>${nav}`,
  )
  expect(bodyOf(site.page('_by/long/2'))).toBe(
    `long<a href="../../../walks/shore/">Shore</a><p>Flat.</p><a href="../../../_by/long/">back</a>${nav}`,
  )
  expect(bodyOf(site.page('_unpublished'))).toBe(
    `<a href="../walks/shore/">Shore</a><p>Flat.</p>${nav}`,
  )
  expect(site.page('who')).toBe(html(`Us${nav}`, '<title>Who</title>'))
})

test('in the manner of Bramble MVC', async () => {
  const database = ['Ash', 'Elm', 'Fir', 'Oak', 'Yew'].map((name) => ({
    key: name.toLowerCase(),
    name,
    notes: `<i>${name}</i>`,
  }))
  const site = await buildSite(
    {
      'layouts/frame.html': html('{% block content %}{% endblock %}'),
      'layouts/trees.html': `{% extends "frame.html" %}{% block content %}
        {% for tree in trees %}<a href="{{ url('/tree/' + tree.key) }}">{{ tree.name }}</a>{% endfor %}
        {% if hasMore %}<a href="{{ ('/' + following) | url }}">More</a>{% endif %}{% endblock %}`,
      'layouts/tree.html':
        '{% extends "frame.html" %}{% block content %}{{ name }}{{ notes | safe }}{% endblock %}',
    },
    {
      ...strict,
      pages(bramble) {
        bramble.get('/tree/:key', (request, response) =>
          setTimeout(() =>
            response.view(
              'tree',
              database.find(({ key }) => key === request.parameters.key),
            ),
          ),
        )
        bramble.get('/:number', { defaults: { number: '1' } }, (request, response) => {
          const number = Number(request.parameters.number)
          response.view('trees', {
            trees: database.slice(number * 2 - 2, number * 2),
            hasMore: number * 2 < database.length,
            following: number + 1,
          })
        })
      },
    },
  )
  expect(site.outputs()).toEqual(
    ['2/', '3/', '', ...database.map(({ key }) => `tree/${key}/`)].map(
      (path) => `${path}index.html`,
    ),
  )
  expect(bodyOf(site.page('index.html'))).toBe(
    '<a href="/tree/ash/">Ash</a><a href="/tree/elm/">Elm</a><a href="/2/">More</a>',
  )
  expect([bodyOf(site.page('3')), bodyOf(site.page('tree/yew'))]).toEqual([
    '<a href="/tree/yew/">Yew</a>',
    'Yew<i>Yew</i>',
  ])
})

test('in the manner of EJS Site Builder', async () => {
  const fromFolder = `export default ({ require, generatePages, inputs, getDataFileNames, frontMatterParse, dataDir, renderTemplate, log }) => {
    const { folder } = inputs.frontMatter
    let contents
    try { contents = inputs.global.contents } catch { contents = [] }
    const pages = getDataFileNames(folder + '/**/*.txt').map((file) => {
      const { attributes, body } = frontMatterParse(require('fs').readFileSync(file, 'utf8'))
      const path = file.slice((dataDir + '/' + folder + '/').length, -4)
      return { path, data: { ...attributes, text: renderTemplate('quote', { words: body.trim() }) } }
    })
    generatePages(pages)
    log('made', pages.length)
    return { watchGlobs: [folder + '/**/*.txt'], global: { contents: [...contents, ...pages.map(({ path }) => path)] } }
  }`
  const kind = (folder, body) =>
    md(
      `generate: posts/${folder}/*\nfolder: ${folder}\nwrapper: article`,
      `${body}<script generate src="/from-folder.js"></script>`,
    )
  const site = await buildSite(
    {
      'from-folder.js': fromFolder,
      'data/recipes/soups/leek.txt': md('serves: 4', 'Leeks & stock'),
      'data/reviews/pan.txt': md('stars: 5', 'Heavy'),
      'layouts/quote.ejs': '<q><%= words %></q>',
      'layouts/foot.ejs': '<footer><%= global.motto %> <%= who %></footer>',
      'layouts/frame.ejs': html("<%- include('_body') %><%- include('foot', { who: lastPath }) %>"),
      'layouts/article.ejs': md('wrapper: frame', "<article><%- include('_body') %></article>"),
      'content/recipes.ejs': kind('recipes', '<%= serves %><%- text %>'),
      'content/reviews.ejs': kind('reviews', '<%= stars %><%- text %>'),
      'content/a-contents.ejs': md(
        'generate: contents\nwrapper: frame',
        '<%= global.contents.join() %>',
      ),
      'content/preGenerate.ejs':
        "<script generate>async () => ({ global: { motto: await 'Eat' } });</script>",
      'content/postGenerate.ejs': `<script generate>
        ({ inputs }) => ({ siteFiles: { 'manifest.json': { contents: inputs.global.contents, written: inputs.global.filesWritten }, 'note.txt': 'plain' } });
      </script>`,
    },
    strict,
  )
  expect(bodyOf(site.page('posts/recipes/soups/leek'))).toBe(
    '<article>4<q>Leeks &amp; stock</q></article><footer>Eat leek</footer>',
  )
  expect(bodyOf(site.page('contents'))).toBe('soups/leek,pan<footer>Eat contents</footer>')
  const written = [
    'contents/index.html',
    'posts/recipes/soups/leek/index.html',
    'posts/reviews/pan/index.html',
  ]
  expect([JSON.parse(site.page('manifest.json')), site.page('note.txt')]).toEqual([
    { contents: ['soups/leek', 'pan'], written },
    'plain',
  ])
  expect(site.outputs()).toEqual([...written, 'manifest.json', 'note.txt'].sort())
  expect(site.logged()).toContain('recipes.ejs: made 1')
})
