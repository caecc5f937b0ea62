import { bare, buildSite, createSite, html, md } from './site.js'

export const TITLE = 'Q & A <b>]]>'
export const blogPosts = {
  'content/p/old.md': md('title: Old\ndate: 2020-01-01'),
  'content/p/a.md': md(
    'title: A\ndate: 2024-01-01\nupdated: 2024-06-01\naliases: [/was/, /was.html]',
  ),
  'content/p/b & c.md': md(
    `title: "${TITLE}"\ndate: 2024-02-01\nauthor: { name: N }\ntags: ['"x"']`,
    '# H\n\n[a](a.md) [h](#h) ![](i.svg) ![](/src/j.svg) \x01 `]]>`',
  ),
  'content/p/i.svg': '<svg/>',
  'src/j.svg': '<svg/>',
  'content/p/d.md': md('draft: true\ndate: 2025-01-01'),
  'content/404.md': '',
}
export const blogOptions = {
  drafts: true,
  collections: { p: 'p/*' },
  metadata: { url: 'https://example.com', title: 'T & U' },
}
export const underBase = { base: '/sub/' }

/** What a template prints, as the page `/t/`. */
export const printTemplate = async (template, files = {}, options = {}, vite = {}) =>
  (await buildSite({ ...bare, ...files, 'content/t.njk': template }, options, vite))
    .page('t')
    .trim()

export const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>'
export const bundled = {
  'layouts/default.njk': html(
    '{{ content }}',
    '<link rel="stylesheet" href="/src/a.css"><script type="module" src="/src/a.ts"></script>',
  ),
  'src/a.css': 'body { color: teal }',
  'src/a.ts': 'const word: string = "FROM-TS"; document.title = word',
}

export const unhashed = (text) => text.replace(/-[\w-]{8}(?=\.\w+)/g, '')
export const aliased = (files, options, more) => {
  const site = createSite(files, options, () => ({
    resolve: { alias: { '@': site.path('src') } },
    ...more,
  }))
  return site
}

export const app = {
  'index.html': html(
    'APP<script type="module">import p from "virtual:pagewright/collections/posts"; console.log(p)</script>',
  ),
}
