// Serves docs/ with the layouts of the docs starter.
import fs from 'node:fs'
import pagewright from 'pagewright/vite'

/** The lists in docs/index.md, under their headings, so that the pages need no front matter. */
function readSidebar() {
  const index = fs.readFileSync(new URL('../docs/index.md', import.meta.url), 'utf8')
  const groups = index
    .split(/^## /m)
    .slice(1)
    .map((group) => ({
      title: group.split('\n')[0],
      children: [...group.matchAll(/^- \[(.+?)\]\((.+?)\)/gm)].map(([, title, source]) => ({
        title,
        url: `/${source}`,
      })),
    }))
  return [{ title: 'Introduction', url: '/' }, ...groups]
}

export default {
  plugins: [
    pagewright({
      content: '../docs',
      layouts: '../starters/docs/layouts',
      metadata: { title: 'Pagewright', sidebar: readSidebar() },
      collections: { docs: { pattern: '*.md', layout: 'docs' } },
      markdown: {
        callouts: true,
        typography: true,
        anchors: true,
        highlight: {
          themes: { light: 'github-light-high-contrast', dark: 'github-dark-default' },
          langAlias: { njk: 'twig', ejs: 'erb' },
        },
      },
      search: true,
      llms: true,
      links: { check: 'error' },
    }),
  ],
}
