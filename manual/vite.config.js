// Serves docs/ with the layouts of the docs starter.
import fs from 'node:fs'
import pagewright from 'pagewright/vite'

/** The lists in docs/index.md, under their headings, so that the pages need no front matter. */
function sidebarOf(site) {
  const index = fs.readFileSync(new URL('../docs/index.md', import.meta.url), 'utf8')
  const groups = index.split(/^## /m).slice(1)
  const pages = groups.flatMap((group) =>
    [...group.matchAll(/^- \[(.+?)\]\((.+?)\)/gm)].map(([, title, source]) => ({
      title,
      source: `${group.split('\n')[0]}/${source}`,
      url: site.files(source)[0].url,
    })),
  )
  return [{ title: 'Introduction', source: 'index.md', url: '/' }, ...pages]
}

export default {
  plugins: [
    pagewright({
      content: '../docs',
      layouts: '../starters/docs/layouts',
      metadata: { title: 'Pagewright' },
      collections: { docs: { pattern: '*.md', layout: 'docs' } },
      pages: (site) => void (site.locals.sidebar = sidebarOf(site)),
      markdown: {
        callouts: true,
        typography: true,
        highlight: {
          themes: { light: 'github-light-high-contrast', dark: 'github-dark-default' },
          langAlias: { njk: 'twig', ejs: 'erb' },
        },
      },
      search: true,
      links: { check: 'error' },
    }),
  ],
}
