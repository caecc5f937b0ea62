import tailwind from '@tailwindcss/vite'
import react from '@vitejs/plugin-react'
import vue from '@vitejs/plugin-vue'
import { preview } from 'vite'
import { describe, expect, onTestFinished, test } from 'vitest'
import { buildExamples } from '../test/docs.js'
import { createSite, html, md } from '../test/site.js'
import { useBrowser } from './browser.js'

const open = useBrowser()

const APPS = {
  'React with Tailwind': {
    plugins: () => [react(), tailwind()],
    entry: '/src/main.jsx',
    files: {
      // The folder of a test is ignored by git, so Tailwind has to be told to scan it.
      'src/style.css': '@import "tailwindcss";\n@source "../content";',
      'src/main.jsx': `import { createRoot } from 'react-dom/client'
        import App from './App.jsx'
        createRoot(document.querySelector('#app')).render(<App />)`,
      'src/App.jsx': `import { useEffect, useState } from 'react'
        import posts from 'virtual:pagewright/collections/posts'
        export default function App() {
          const [count, setCount] = useState(0)
          const [path, setPath] = useState(location.pathname)
          const [body, setBody] = useState('')
          useEffect(() => void posts[0].load().then(({ html }) => setBody(html)), [posts[0]])
          const go = () => (history.pushState(null, '', import.meta.env.BASE_URL + 'app/next'), setPath(location.pathname))
          return <>
            <button id="count" onClick={() => setCount(count + 1)}>{count}</button>
            <button id="route" onClick={go}>{path}</button>
            {posts.map((post) => <a key={post.url} href={post.url}>{post.title}</a>)}
            <article dangerouslySetInnerHTML={{ __html: body }} />
          </>
        }`,
    },
  },
  Vue: {
    plugins: () => [vue()],
    entry: '/src/main.js',
    files: {
      'src/style.css':
        '.underline { text-decoration-line: underline } .italic { font-style: italic }',
      'src/main.js':
        "import { createApp } from 'vue'\nimport App from './App.vue'\ncreateApp(App).mount('#app')",
      'src/App.vue': `<script setup>
        import { ref } from 'vue'
        import Posts from './Posts.vue'
        const count = ref(0)
        const path = ref(location.pathname)
        const go = () => (history.pushState(null, '', import.meta.env.BASE_URL + 'app/next'), (path.value = location.pathname))
        </script>
        <template><button id="count" @click="count++">{{ count }}</button><button id="route" @click="go">{{ path }}</button><Posts /></template>`,
      'src/Posts.vue': `<script setup>
        import { ref } from 'vue'
        import posts from 'virtual:pagewright/collections/posts'
        const body = ref('')
        posts[0].load().then(({ html }) => (body.value = html))
        </script>
        <template><a v-for="post in posts" :href="post.url">{{ post.title }}</a><article v-html="body" /></template>`,
    },
  },
}

describe.each(Object.entries(APPS))('an app in %s', (_, { plugins, entry, files }) => {
  const shell = (body) =>
    html(
      `${body}<div id="app"></div>`,
      `<link rel="stylesheet" href="/src/style.css"><script type="module" src="${entry}"></script>`,
    )
  const project = (base = '/sub/') =>
    createSite(
      {
        ...files,
        'index.html': shell(''),
        'layouts/default.njk': shell('<main>{{ content }}</main>'),
        'content/posts/a.md': md('title: Alder', '<span class="underline">One</span> [next](b.md)'),
        'content/posts/b.md': md('title: Birch'),
      },
      { collections: { posts: 'posts/*.md' } },
      () => ({ base, plugins: plugins(), cacheDir: 'node_modules/.vite' }),
    )

  test.each(['dev', 'preview'])(
    'keeps its routes, renders a collection and loads a body under a base, in %s',
    async (command) => {
      const site = project()
      const { origin } = await (command === 'dev' ? site.dev() : (await site.build()).preview())
      const page = await open(`${origin}/sub/app/deep/link`)
      await expect
        .poll(() => page.texts('#route, a'))
        .toEqual(['/sub/app/deep/link', 'Alder', 'Birch', 'next'])
      await page.click('#route')
      await page.reload()
      await expect.poll(() => page.text('#route')).toBe('/sub/app/next')
      expect(await page.getAttribute('article a', 'href')).toBe('/sub/posts/b/')

      // The same app runs on a static page.
      await page.click('text=Alder')
      await expect.poll(() => page.texts('main span, #route')).toEqual(['One', '/sub/posts/a/'])
      expect([
        await page.$eval('main span', (span) => getComputedStyle(span).textDecorationLine),
        page.problems,
      ]).toEqual(['underline', []])
    },
  )

  test('finds its bodies and links wherever a build with a relative base is served', async () => {
    const site = await project('./').build({ build: { outDir: 'dist/any/where' } })
    const page = await open(`${(await site.preview()).origin}/any/where/posts/a/`)
    await expect
      .poll(() => page.$$eval('a', (links) => links.map(({ pathname }) => pathname)))
      .toEqual(['b', 'a', 'b', 'b'].map((name) => `/any/where/posts/${name}/`))
  })

  test('keeps its counter across edits and a fault', async () => {
    const site = project()
    const page = await open(`${(await site.dev()).origin}/sub/`)
    await page.mark()
    await page.click('#count', { clickCount: 2 })

    site.write('content/posts/a.md', md('title: Alder', '<span class="italic">Two</span>'))
    await expect
      .poll(() =>
        page.$eval('article span', (span) => span.textContent + getComputedStyle(span).fontStyle),
      )
      .toBe('Twoitalic')
    site.write('content/posts/c.md', md('title: a: b'))
    await expect.poll(page.overlay).toContain('c.md:2')
    site.write('content/posts/c.md', md('title: Cedar'))
    await expect.poll(() => page.texts('a')).toEqual(['Alder', 'Birch', 'Cedar'])
    expect([await page.text('#count'), await page.overlay(), await page.isMarked()]).toEqual([
      '2',
      undefined,
      true,
    ])
  })
})

test('the router in the docs shows a collection that has no pages', async () => {
  const { root } = await buildExamples('docs/existing-app.md')
  const server = await preview({
    root,
    logLevel: 'silent',
    preview: { host: '127.0.0.1', port: 0 },
  })
  onTestFinished(() => server.close())
  const page = await open(server.resolvedUrls.local[0])
  await page.click('text=First')
  await page.waitForURL('**/notes/first/')
  await page.reload()
  await expect.poll(() => page.text('article')).toContain('The app shows this.')
})
