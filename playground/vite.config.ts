import react from '@vitejs/plugin-react'
import pagewright from 'pagewright/vite'
import { defineConfig } from 'vite'
import { z } from 'zod'

export default defineConfig({
  // The finder has no client-side routes, so an unknown address should get the 404 page.
  appType: 'mpa',
  build: { rolldownOptions: { input: 'finder/index.html' } },
  plugins: [
    react(),
    pagewright({
      components: 'src/components/*.tsx',
      metadata: {
        title: 'Looking Up',
        description: 'Notes on the night sky, for people with no telescope.',
        url: 'https://example.com',
      },
      collections: {
        authors: { entries: 'data/authors/*.yaml', fields: ['name'] },
        posts: {
          pattern: 'posts/*.md',
          reverse: true,
          layout: 'post',
          schema: z.object({
            title: z.string(),
            date: z.date(),
            author: z.string(),
            cover: z.string(),
            tags: z.array(z.string()).default([]),
          }),
          references: { author: 'authors' },
          images: ['cover'],
          fields: ['title', 'date', 'tags', 'author'],
        },
      },
      markdown: { highlight: { themes: { light: 'github-light', dark: 'github-dark-default' } } },
      images: { widths: [480, 960, 1400], formats: ['webp'] },
      feeds: [
        { collection: 'posts', path: 'feed.xml' },
        { collection: 'posts', path: 'rss.xml' },
        { collection: 'posts', path: 'feed.json' },
      ],
      sitemap: true,
      links: { check: 'error' },

      pages(site) {
        site.get('/planets/:id', (request, response) => {
          const planet = site.data.planets[request.params.id]
          if (planet) response.view('planet', { title: planet.name, planet })
          else response.notFound()
        })
      },
    }),
  ],
})
