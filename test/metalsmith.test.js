import fs from 'node:fs'
import collections from '@metalsmith/collections'
import defaultValues from '@metalsmith/default-values'
import drafts from '@metalsmith/drafts'
import excerpts from '@metalsmith/excerpts'
import inPlace from '@metalsmith/in-place'
import layouts from '@metalsmith/layouts'
import markdown from '@metalsmith/markdown'
import metadata from '@metalsmith/metadata'
import permalinks from '@metalsmith/permalinks'
import remove from '@metalsmith/remove'
import tableOfContents from '@metalsmith/table-of-contents'
import Metalsmith from 'metalsmith'
import branch from 'metalsmith-branch'
import oldCollections from 'metalsmith-collections'
import when from 'metalsmith-if'
import pagination from 'metalsmith-pagination'
import paths from 'metalsmith-paths'
import rename from 'metalsmith-rename'
import rootPath from 'metalsmith-rootpath'
import wordCount from 'metalsmith-word-count'
import Pagewright from 'pagewright'
import { expect, test } from 'vitest'
import { createFolder, md } from './folder.js'

const SITE = {
  'src/index.md': md('title: Home', '# Welcome\n\nTo the *café*.'),
  'src/posts/alder.md': md(
    'title: Alder & Co\ndate: 2024-01-01\ntags: [a, b]',
    'First words.\n\n## Roots\n\nMore.',
  ),
  'src/posts/birch.md':
    '\uFEFF---\r\ntitle: Birch\r\ndate: 2024-03-01T10:00:00+01:00\r\n---\r\nWindows\r\nlines.\r\n',
  'src/posts/cedar.md': md('title: Cedar\ndate: 2024-02-01\nnested:\n  list:\n    - 1\n    - two'),
  'src/posts/secret.md': md('title: Secret\ndate: 2024-04-01\ndraft: true'),
  'src/about.hbs': md('title: About', '{{title}} {{sitename}}'),
  'src/data/people.yaml': 'ada: Ada\n',
  'src/assets/logo.bin': Buffer.from([0xff, 0xfe, 0, 1, 2]),
  'src/assets/keep.txt': md('not: parsed'),
  'src/.htaccess': 'Deny from none\n',
  'src/notes.tmp': 'x',
  'layouts/page.njk':
    '{{ sitename }}|{{ title }}|{{ date.toISOString() if date }}|{{ nested | dump }}|{{ permalink }}|{{ excerpt }}|{{ wordCount }}|{{ rootPath }}|{{ people.ada }}|{{ toc | dump }}|{{ path | dump }}|{{ previous.title }}|{% for post in collections.posts %}{{ post.title }};{% endfor %}|{% for post in pagination.files %}{{ post.title }};{% endfor %}|{{ contents | safe }}',
}

const layout = () => layouts({ transform: 'nunjucks', default: 'page.njk', pattern: '**/*.html' })

/** Each pipeline, and a file with a text that shows its plugins did their work. */
const PIPELINES = {
  'no plugins': [(site) => site, 'posts/birch.md', 'Windows\r\nlines'],
  'ignore, statik and front matter options': [
    (site) => site.ignore('*.tmp').statik('assets').frontmatter({ excerpt: true }),
    'assets/keep.txt',
    'not: parsed',
  ],
  'an official blog': [
    (site) =>
      site
        .use(drafts())
        .use(metadata({ people: 'src/data/people.yaml' }))
        .use(defaultValues({ pattern: 'posts/*', defaults: { 'nested.lent': true } }))
        .use(collections({ posts: { pattern: 'posts/*.md', sort: 'date:desc' } }))
        .use(markdown())
        .use(excerpts())
        .use(permalinks({ linksets: [{ match: { collection: 'posts' }, pattern: 'blog/:title' }] }))
        .use(layout())
        .use(remove('*.tmp')),
    'blog/cedar/index.html',
    'Birch;Cedar;Alder',
  ],
  'in-place, twice': [
    (site) => site.use(inPlace({ transform: 'handlebars' })).use(inPlace({ transform: 'marked' })),
    'about.html',
    'About S',
  ],
  'a table of contents': [
    (site) =>
      site
        .use(defaultValues({ defaults: { autotoc: true } }))
        .use(markdown())
        .use(tableOfContents())
        .use(layout()),
    'posts/alder.html',
    'id="roots"',
  ],
  'third-party paging': [
    (site) =>
      site
        .use(markdown())
        .use(oldCollections({ posts: { pattern: 'posts/*.html', sortBy: 'date', reverse: true } }))
        .use(
          pagination({
            'collections.posts': { perPage: 2, layout: 'page.njk', path: 'page/:num.html' },
          }),
        )
        .use(wordCount())
        .use(rootPath())
        .use(layout()),
    'page/2.html',
    '|Cedar;Alder &amp; Co;|',
  ],
  'third-party branches and renames': [
    (site) =>
      site
        .use(branch('posts/*').use(markdown()).use(paths()).use(layout()))
        .use(when(true, rename([[/\.html$/, '.htm']])))
        .use(when(false, remove('**'))),
    'posts/cedar.htm',
    'cedar',
  ],
}

test.each(Object.entries(PIPELINES))(
  'the same bytes and modes as Metalsmith: %s',
  async (_, [configure, path, text]) => {
    const folder = createFolder(SITE)
    async function outputOf(create, destination) {
      await configure(
        create(folder.root)
          .destination(destination)
          .env({ NODE_ENV: 'production' })
          .metadata({ sitename: 'S' }),
      ).build()
      return folder
        .list(destination)
        .map((name) => [
          name,
          fs.readFileSync(folder.path(destination, name), 'latin1'),
          fs.statSync(folder.path(destination, name)).mode,
        ])
    }
    expect(await outputOf(Pagewright, 'ours')).toEqual(await outputOf(Metalsmith, 'theirs'))
    expect(folder.read(`ours/${path}`)).toContain(text)
  },
)

test('the instance has every method that Metalsmith has', () => {
  const methods = Object.keys(Metalsmith.prototype)
  expect(methods.filter((name) => typeof Pagewright('.')[name] !== 'function')).toEqual([])
  expect(methods.length).toBeGreaterThan(20)
})
