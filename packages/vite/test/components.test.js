import fs from 'node:fs'
import { gzipSync } from 'node:zlib'
import rehypeRaw from 'rehype-raw'
import remarkMath from 'remark-math'
import { build, createBuilder } from 'vite'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { FRAMEWORKS, SHARED } from '../../../test/frameworks.js'
import { bare, createSite, html, md } from '../../../test/site.js'

const { React, Vue, Svelte } = FRAMEWORKS
const OWN = {
  'src/components/Show.jsx': 'export default (props) => <i>{JSON.stringify(props)}</i>',
  'src/components/box/index.jsx': 'export const Box = ({ children }) => <div>{children}</div>',
  'src/components/Title.jsx': 'export default ({ children }) => <b>{children}</b>',
}
const project = (files, options, vite, framework = React) =>
  createSite(
    { ...bare, ...SHARED, ...framework.files, ...(framework === React && OWN), ...files },
    { components: 'src/components/**', ...options },
    () => ({ ...vite, plugins: [framework.plugin(), ...(vite?.plugins ?? [])] }),
  )
const text = (page) => page.replaceAll('&quot;', '"').replaceAll('\n', '')

describe('tags', () => {
  const SAMPLES = {
    '<Show someText="a &amp; b" on :data=\'{"a": [1]}\' empty="" />':
      '<i>{"someText":"a &amp; b","on":true,"data":{"a":[1]},"empty":""}</i>',
    'A <Title>word *here*</Title> and <Title>1 &lt; 2</Title>.':
      '<p>A <b>word <em>here</em></b> and <b>1 &lt; 2</b>.</p>',
    '<Box>one line</Box>': '<div>one line</div>',
    'Before <Box /> after': '<p>Before </p><div></div><p> after</p>',
    '<Box\n  a="1">\n\nText\n</Box>': '<div><p>Text</p></div>',
    '<Box>\n\n<Box>\n\n*x*\n\n</Box>\n\n</Box>': '<div><div><p><em>x</em></p></div></div>',
    '<!-- <Box> --><a title="<Box>"></a><script>"<Box>"</script><box></box>':
      '<!-- <Box> --><a title="<Box>"></a><script>"<Box>"</script><box></box>',
  }

  test.each([
    ['the native parser', {}],
    ['rehype-raw', { rehypePlugins: [rehypeRaw] }],
    ["remark's parser", { remarkPlugins: [remarkMath] }],
  ])('survive %s', async (_, markdown) => {
    const pages = Object.keys(SAMPLES).map((sample, index) => [`content/${index}.md`, sample])
    const site = await project(Object.fromEntries(pages), { markdown }).build()
    expect(pages.map((_, index) => text(site.page(String(index))))).toEqual(Object.values(SAMPLES))
    expect(site.logged()).toContain('0 warnings')
  })

  test('work in EJS, in views and in a body that code reads', async () => {
    let seen
    const pages = (site) => {
      seen = site.files('a.md')[0].content
      site.get('/view', (_, response) => response.view('card'))
    }
    const site = await project(
      {
        'content/a.md': '<Box />',
        'content/b.ejs': '<Title><%= 1 + 1 %></Title>',
        'layouts/card.njk': '<Title>v</Title>',
      },
      { pages },
    ).build()
    expect([site.page('b'), site.page('view')]).toEqual(['<b>2</b>', '<b>v</b>'])
    expect(seen).toContain('<div></div>')
  })

  test('mean nothing without the option', async () => {
    const site = await project(
      { 'content/a.md': '<Box client:load />' },
      { components: undefined },
    ).build()
    expect(text(site.page('a'))).toBe('<Box client:load />')
  })
})

describe('a page', () => {
  test('loads only what its components need, and the loader is small', async () => {
    const site = await project(
      {
        'layouts/default.njk': html('{{ content }}'),
        'content/a.md': '<SiteNote />',
        'content/b.md': '<Counter client:idle />',
      },
      { links: { check: 'error' } },
    ).build()
    const loads = (page) =>
      [...site.page(page).matchAll(/<(?:link|script)[^>]*"\/(assets\/[^"]*)"/g)].map(
        (match) => match[1],
      )
    expect(loads('other')).toEqual([])
    expect(loads('a').map((path) => site.page(path).trim())).toEqual(['.note{color:#040506}'])
    const [css, loader, ...rest] = loads('b')
    expect([site.page(css).includes('#010203'), rest]).toEqual([true, []])
    expect(gzipSync(site.page(loader)).length).toBeLessThan(2000)
    expect(site.outputs().filter((path) => path.endsWith('.svg'))).toHaveLength(2)
    expect(site.outputs().map(site.page).join()).not.toMatch(/STATIC[^]*STATIC/)
  })

  test('has the links of its components checked', async () => {
    const site = await project({
      'content/a.md': '<Counter />',
      'content/other.md': md('draft: true'),
    }).build()
    expect(site.logged()).toMatch(/a\.md.*Broken link "\/other\/"/)
  })

  test('gets the head of a Svelte component, and a nonce', async () => {
    const files = {
      'layouts/default.njk': html('{{ content }}'),
      'src/components/Seo.svelte': '<svelte:head><meta name="mine" content="1"></svelte:head>',
      'content/a.md': '<Seo />\n\n<Counter client:load />',
    }
    const site = await project(files, {}, { html: { cspNonce: 'N' } }, Svelte).build()
    expect(site.page('a')).toMatch(/name="mine"[^]*<\/head>/)
    expect(
      site
        .page('a')
        .match(/<(?:script|style|link)[^>]*>/g)
        .filter((tag) => !tag.includes('nonce="N"')),
    ).toEqual([])
  })
})

test('feeds, excerpts and load() get static HTML, and a list gets the island', async () => {
  const site = await project(
    {
      'content/a.md': md(
        'collection: posts',
        'See <Title client:load>this</Title>.\n\n<Counter :start="1" client:load>\n\nHIDDEN\n\n</Counter>',
      ),
      'content/short.njk': '{{ collections.posts[0].excerpt }}',
      'content/long.njk': '{{ collections.posts[0].content }}',
      'index.html':
        '<script type="module">import p from "virtual:pagewright/collections/posts"; console.log(p)</script>',
    },
    {
      metadata: { url: 'https://example.com' },
      feeds: [{ collection: 'posts', path: 'feed.json' }],
    },
    { base: '/sub/' },
  ).build()
  expect(site.page('short')).toBe('<p>See <b>this</b>.</p>')
  expect(site.page('long')).toMatch(/islands-[^]*<pagewright-island component="Counter"/)
  const bodies = [
    JSON.parse(site.page('feed.json')).items[0].content_html.replaceAll('https://example.com', ''),
    JSON.parse(site.page(site.outputs().find((path) => path.includes('bodies')))).html,
  ]
  for (const body of bodies) {
    expect(body).toMatch(
      /<b>this<\/b>[^]*n=1[^]*href="\/sub\/other\/"[^]*src="\/sub\/assets\/logo-/,
    )
    expect(body).not.toMatch(/pagewright|HIDDEN|<!--/)
  }
})

test('a component may import our modules, suspend, and read env, in a build and in dev', async () => {
  const site = project(
    {
      'src/components/Latest.jsx': `import { use } from 'react'
        import pages from 'virtual:pagewright/pages'
        import posts from 'virtual:pagewright/collections/posts'
        const body = posts[0].load()
        export default () => <u>{[pages.length, posts[0].title, use(body).html.trim().length, import.meta.env.BASE_URL].join()}</u>`,
      'content/a.md': md('title: One\ncollection: posts', 'x'),
      'content/b.md': '<Latest />',
      'content/c.njk': "{{ render('b.md') }}",
    },
    {
      sitemap: true,
      metadata: { url: 'https://example.com' },
      pages: (api) => api.get('/r/:id', () => {}),
    },
    { base: '/sub/' },
  )
  expect((await site.build()).page('c')).toContain('<u>4,One,8,/sub/</u>')
  const { text: get } = await site.dev()
  expect(await get('/sub/b/')).toContain('<u>4,One,8,/sub/</u>')
  site.write('content/a.md', md('title: Two\ncollection: posts', 'xy'))
  await expect.poll(() => get('/sub/b/')).toContain('<u>4,Two,9,/sub/</u>')
  site.write('src/components/Fresh.jsx', 'export default () => <u>FRESH</u>')
  site.write('content/b.md', '<Fresh />')
  await expect.poll(() => get('/sub/b/')).toContain('<u>FRESH</u>')
  expect(await get('/sub/__pagewright/')).toMatch(
    /"components":\[\{"href":"\/sub\/b\/","cells":\["\/b\/","Fresh"\]/,
  )
})

describe.each([
  ['its own page', '/a/'],
  ['a template that shows it', '/list/'],
])('a post is saved while %s is being made', (_, path) => {
  /** Gives the answer that was under way, which a component has held up until after the save. */
  async function saveMidway() {
    const site = project({
      'src/components/Slow.jsx': 'await globalThis.holdUp()\nexport default () => <hr />',
      'content/a.md': 'BEFORE\n\n<Slow />',
      'content/list.njk': "{{ render('a.md') }}",
    })
    const { server, text: get } = await site.dev()
    onTestFinished(() => vi.unstubAllGlobals())
    const held = new Promise((reached) => vi.stubGlobal('holdUp', () => new Promise(reached)))
    const answer = get(path)
    const release = await held

    const send = vi.spyOn(server.ws, 'send')
    site.write('content/a.md', 'AFTER\n\n<Slow />')
    await expect.poll(() => send.mock.calls.map(([name]) => name)).toContain('pagewright:update')
    release()
    return { get, answer: await answer }
  }

  test('the next answer has the new text', async () => {
    const { get } = await saveMidway()
    expect(await get(path)).toContain('AFTER')
  })

  test('a browser that was still loading is told to ask again', async () => {
    const { get, answer } = await saveMidway()
    const isCurrent = async (page) => {
      const [, id] = /data-pagewright="([^"]+)"/.exec(page)
      return JSON.parse(await get(`/@pagewright/baseline?id=${id}`)).isCurrent
    }
    expect(await isCurrent(answer)).toBe(false)
    expect(await isCurrent(await get(path))).toBe(true)
  })
})

describe('the build', () => {
  test('loads no component that only a draft, a sample or an unused layout names', async () => {
    const site = await project({
      'src/components/Broken.jsx': 'export default <<<',
      'src/components/other/Box.test.jsx': '',
      'src/components/other/Show.jsx': '',
      'layouts/unused.njk': '<Broken />',
      'content/draft.md': md('draft: true', '<Broken /> <Show />'),
      'content/a.md': '`<Broken />`\n\n<Box />',
    }).build()
    expect(site.page('a')).toContain('<div></div>')
    expect(fs.readdirSync(site.path('node_modules/.vite/pagewright'))).toEqual([])
  })

  test("runs other plugins' output hooks once, with or without `builder`", async () => {
    const calls = []
    const hooks = ['configResolved', 'generateBundle', 'writeBundle', 'closeBundle']
    const plugin = {
      name: 'counts',
      ...Object.fromEntries(hooks.map((name) => [name, () => void calls.push(name)])),
    }
    const site = await project(
      { 'content/a.md': '<Counter client:load />' },
      {},
      { plugins: [plugin] },
    ).build()
    expect(calls).toEqual(hooks)
    site.remove('dist')
    const builder = await createBuilder(site.config({ builder: {} }))
    await builder.buildApp()
    expect([Object.keys(builder.environments), site.page('a').includes('<button')]).toEqual([
      ['client'],
      true,
    ])
  })

  test('follows a static component under --watch', async () => {
    const site = project({ 'content/a.md': '<Title />' })
    const watcher = await build(site.config({ build: { watch: {} } }))
    try {
      await new Promise((resolve) => watcher.on('event', ({ code }) => code === 'END' && resolve()))
      site.write('src/components/Title.jsx', 'export default () => <b>NEW</b>')
      await expect.poll(() => site.page('a')).toContain('NEW')
    } finally {
      await watcher.close()
    }
  })
})

describe('faults', () => {
  test.each([
    ['<Countre client:load />', /a\.md:3:1.*no component <Countre>[^]*Did you mean "Counter"/],
    ['<Counter client:lod />', /a\.md:3:1.*client:lod[^]*Did you mean "client:load"/],
    ['<Counter :start="[1" />', /a\.md:3:1.*bad JSON in ":start"/],
    ['<Counter start={3} />', /a\.md:3:1.*start=\{3\}[^]*after a colon/],
    ['<Box>\n\n<Counter>\n\n</Box>', /a\.md:5:1.*<Counter> is never closed/],
    ['</Box>', /a\.md:3:1.*closes nothing/],
    ['<Twin />', /a\.md:3:1.*a\/Twin\.jsx and .*b\/Twin\.jsx/],
    ['<Wide />', /a\.md:3:1.*Wide\.jsx:2:\d+: window is not defined[^]*client:only/],
    ['<Early />', /a\.md:3:1.*Early\.jsx:1:\d+: document is not defined[^]*client:only/],
    ['<Broken />', /a\.md:3:1.*Broken\.jsx:2/],
    ['<Empty />', /a\.md:3:1.*Empty\.jsx.*no export "Empty"/],
  ])('%s', async (tag, message) => {
    const site = project({
      'content/a.md': `\`${tag.split('\n')[0]}\`\n\n${tag}`,
      'src/components/a/Twin.jsx': '',
      'src/components/b/Twin.jsx': '',
      'src/components/Wide.jsx': 'export default () =>\n  <b>{window.innerWidth}</b>',
      'src/components/Early.jsx': 'const { title } = document\nexport default () => title',
      'src/components/Broken.jsx': '\nexport default <<<',
      'src/components/Empty.jsx': 'export const a = 1',
    })
    expect(await site.failure()).toMatch(message)
  })

  test('one in a layout names the page too', async () => {
    const site = project(
      {
        'layouts/default.njk': '\n<Fails word="{{ slug }}" />',
        'src/components/Fails.vue':
          '<script setup>\nthrow new Error("NO")\n</script>\n<template><b /></template>',
      },
      {},
      {},
      Vue,
    )
    expect(await site.failure()).toMatch(
      /default\.njk:2:1.*Fails\.vue:2:\d+: NO \(while making content\/other\.md/,
    )
  })

  test('a misspelt static tag is a warning, and prose is not', async () => {
    const site = await project({
      'content/a.md': 'A Vec<String> and <BR/>.\n\n<Countre />',
    }).build()
    expect(site.logged()).toMatch(/1 warning[^]*a\.md:3:1.*<Countre>/)
  })
})
