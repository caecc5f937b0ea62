import pagewright from 'pagewright/vite'

const load = async (name) => (await import(name)).default

const MARKDOWN = {
  rehype: async () => ({ rehypePlugins: [await load('rehype-external-links')] }),
  math: async () => ({ remarkPlugins: [await load('remark-math')] }),
  highlight: () => ({ highlight: true }),
}

export default {
  cacheDir: '.cache',
  build: { chunkSizeWarningLimit: Infinity },
  plugins: [
    pagewright({
      collections: { posts: { pattern: 'posts/*.md', sortBy: 'date', reverse: true } },
      markdown: await MARKDOWN[process.env.MARKDOWN]?.(),
      links: { check: 'error' },
    }),
  ],
}
