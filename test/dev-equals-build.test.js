import fs from 'node:fs'
import { dirname } from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createSite, html, md } from './site.js'
import { sized } from './size.js'

const STEPS = sized({ full: 40, quick: 15 })
const POSTS = ['p/a.md', 'p/b.md', 'p/c.njk.md', 'p/deep/d.md', 'p/e.njk', 'about.md'].map(
  (name) => `content/${name}`,
)
const LAYOUTS = ['layouts/default.njk', 'layouts/default.html', 'layouts/part.njk']
const DATA = ['data/a.yaml', 'data/more/b.yaml']
const FIXED = {
  'content/index.njk': md(
    'paginate: { collection: p, size: 2 }',
    '{% for p in items %}{{ p.title }}{{ p.excerpt }}{{ render(p) }}{% endfor %}',
  ),
  'content/tags.njk': md(
    'paginate: { collection: p, size: 2, groupBy: tags }',
    '{% for p in items %}{{ p.url }}{{ p.headings | json }}{% endfor %}',
  ),
  'layouts/view.njk': html('{{ tag }} {{ data | json }}'),
}

/** The text of a file, varied by `n`. Nothing that it can hold conflicts with another file. */
function textFor(path, n) {
  if (DATA.includes(path)) return `n: ${n}`
  if (path.endsWith('part.njk')) return `part ${n}`
  if (LAYOUTS.includes(path)) {
    return html(
      `${n} {{ content }} {{ previous.title }} {{ next.url }} {{ data | json }} {% include "part.njk" ignore missing %}`,
    )
  }
  const extras = ['', 'draft: true', `slug: s${n}`, `aliases: /old${n}/`, 'permalink: false'][n % 5]
  return md(
    `title: T${n}\ndate: 2024-01-${1 + (n % 9)}\ntags: [t${n % 3}]\n${extras}`,
    `Text ${n} {{ data.a.n }} <a href="./a.md"></a> <a href="/r/${n % 4}/"></a>`,
  )
}

const operation = fc.record({
  kind: fc.constantFrom('write', 'write', 'write', 'append', 'append', 'rename', 'delete'),
  group: fc.constantFrom(POSTS, POSTS, POSTS, LAYOUTS, DATA),
  first: fc.nat(),
  second: fc.nat(),
})

function apply(site, { kind, group, first, second }, n) {
  const existing = group.filter(site.exists)
  const [from, to] = [existing[first % existing.length], group[second % group.length]]
  if (kind === 'write' || !from) return site.write(to, textFor(to, n))
  if (kind === 'delete') return site.remove(from)
  if (kind === 'append') return site.write(from, `${site.read(from)}\n\n## More ${n}\n`)
  // A layout renamed to the part that it includes would include itself.
  if (to.endsWith('part.njk')) return site.remove(to)
  fs.mkdirSync(dirname(site.path(to)), { recursive: true })
  return fs.renameSync(site.path(from), site.path(to))
}

const common = {
  drafts: false,
  collections: { p: 'p/**' },
  metadata: { url: 'https://example.com' },
  sitemap: true,
  feeds: [{ collection: 'p' }],
}
const withCode = {
  ...common,
  pages: (site) => site.get('/r/:tag', ({ params }, response) => response.view('view', params)),
  plugins: {
    beforeLayouts: [
      (files) =>
        void (files['count.txt'] = { contents: Buffer.from(`${Object.keys(files).length}`) }),
    ],
  },
}

test.each([
  ['plain options', common, 1],
  ['plain options', common, 2],
  ['routes and a plugin', withCode, 3],
])(
  'after each random change, dev serves what a cold build writes: %s (%#)',
  { timeout: 180_000 },
  async (_, options, seed) => {
    const site = createSite(FIXED, options, { base: '/sub/' })
    const { get } = await site.dev()
    const everPublished = new Set()
    const withoutClients = (text) =>
      text.replace(/<script type="module" src="\/sub\/@[^>]*><\/script>/g, '')

    for (const [step, change] of fc.sample(operation, { seed, numRuns: STEPS }).entries()) {
      apply(site, change, step)
      await site.build()
      const built = Object.fromEntries(site.outputs().map((path) => [path, site.page(path)]))
      // Dev answers a route whether or not anything links to it.
      for (const path of Object.keys(built)) if (!path.startsWith('r/')) everPublished.add(path)

      async function served() {
        const answers = await Promise.all(
          [...new Set([...everPublished, ...Object.keys(built)])].map(async (path) => [
            path,
            await get(`/sub/${path}`),
          ]),
        )
        return Object.fromEntries(
          answers
            .filter(([, { status }]) => status !== 404)
            .map(([path, { text }]) => [path, withoutClients(text)]),
        )
      }
      await expect.poll(served, { message: `step ${step}: ${change.kind}` }).toEqual(built)
    }
    expect(everPublished.size).toBeGreaterThan(sized({ full: 12, quick: 7 }))
  },
)
