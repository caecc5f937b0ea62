import pagewright from 'pagewright/vite'

const load = async (name) => (await import(name)).default
const mode = process.env.MODE

const OPTIONS = {
  usual: async () => ({ markdown: { remarkPlugins: [await load('remark-gfm')], highlight: true } }),
  gfm: async () => ({ markdown: { remarkPlugins: [await load('remark-gfm')] } }),
  math: async () => ({ markdown: { remarkPlugins: [await load('remark-math')] } }),
  rehype: async () => ({ markdown: { rehypePlugins: [await load('rehype-external-links')] } }),
  components: () => ({ components: 'src/Header.jsx' }),
  mdx: () => ({ markdown: { mdx: true } }),
  languages: () => ({ i18n: { languages: process.env.LANGUAGES.split(','), fallback: true } }),
  pages: () => ({ pages: (site) => void (site.locals.count = site.files('posts/*.md').length) }),
}

export default {
  cacheDir: '.cache',
  build: { chunkSizeWarningLimit: Infinity },
  plugins: [
    ['components', 'mdx'].includes(mode) && (await load('@vitejs/plugin-react'))(),
    pagewright({
      collections: { posts: { pattern: 'posts/*', sortBy: 'date', reverse: true } },
      links: { check: process.env.LINKS ?? 'error' },
      ...(await OPTIONS[mode]?.()),
    }),
  ],
}
