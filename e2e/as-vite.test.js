// The same document as plain Vite's index.html and as a page of ours, in dev and in preview.
import fs from 'node:fs'
import { createServer } from 'node:http'
import { lookup } from 'mrmime'
import { expect, onTestFinished, test } from 'vitest'
import { createSite } from '../test/site.js'
import { useBrowser } from './browser.js'

const open = useBrowser()
const image = (width) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"><!--${'x'.repeat(5000)}--></svg>`
const runs = (name) => `(window.ran ??= []).push('${name}')`
const [RED, GREEN] = ['rgb(255, 0, 0)', 'rgb(0, 128, 0)']
const module = (src, more = '') => `<script type="module" src="${src}"${more}></script>`
const sheet = (href, more = '') => `<link rel="stylesheet" href="${href}"${more}>`

/** The colour of each `<p id>`, the width of each image, and the order in which scripts ran. */
async function observe(url) {
  const page = await open(url)
  const seen = await page.evaluate(async () => {
    await window.done
    const widthOf = (src) =>
      new Promise((resolve) =>
        Object.assign(new Image(), {
          src,
          onload: ({ target }) => resolve(target.width),
          onerror: () => resolve(0),
        }),
      )
    const found = window.ran ? { ran: window.ran.join(' ') } : {}
    for (const element of document.querySelectorAll('p[id], img[id], i[id]')) {
      const { color, backgroundImage } = getComputedStyle(element)
      const { localName, id, currentSrc, dataset } = element
      if (localName === 'p') found[id] = color
      else if (localName === 'img') found[id] = await widthOf(dataset.src ?? currentSrc)
      else found[id] = await widthOf(/url\("(.*?)"\)/.exec(backgroundImage)?.[1])
    }
    if (document.querySelector('q')) {
      found.text = getComputedStyle(document.querySelector('q'), '::after').content
    }
    if (document.characterSet !== 'UTF-8') found.encoding = document.characterSet
    return found
  })
  await page.close()
  return page.problems.length > 0 ? { ...seen, failed: page.problems } : seen
}

/** `up` leads from the document to the root. `viteErrs` says where plain Vite breaks the HTML standard. */
const CASES = {
  'a style overrides the stylesheet before it, and yields to the one after': {
    head: () =>
      `${sheet('/src/a.css')}<style>#a, #b { color: green } #c { color: red }</style>${sheet('/src/b.css')}`,
    body: '<p id="a"></p><p id="b"></p><p id="c"></p>',
    files: { 'src/a.css': '#a { color: red }', 'src/b.css': '#c { color: green }' },
    expected: { a: GREEN, b: GREEN, c: GREEN },
    viteErrs: { preview: 'it moves stylesheets to the end of the head' },
  },
  "a script's CSS ends the head": {
    head: () => `${module('/src/a.js')}<style>#a { color: red }</style>`,
    body: '<p id="a"></p>',
    files: { 'src/a.js': 'import "./a.css"', 'src/a.css': '#a { color: green }' },
    expected: { a: GREEN },
  },
  'modules run in order, among public and deferred scripts': {
    head: () =>
      `${module('/src/a.js')}${module('/b.js')}${module('/src/c.js')}<script defer src="/d.js"></script>`,
    body: `<script type="module">${runs('e')}</script><script type="module">${runs('e')}</script><script>${runs('first')}</script>`,
    files: {
      'src/a.js': runs('a'),
      'public/b.js': runs('b'),
      'src/c.js': runs('c'),
      'public/d.js': runs('d'),
    },
    expected: { ran: 'first a b c d e e' },
    viteErrs: { preview: 'it joins all modules into one, at the end of the head' },
  },
  'a module keeps its attributes, and one in a template does not run': {
    head: () => module('/src/a.js', ' id="own" data-name="kept"'),
    body: `<template>${module('/src/b.ts')}</template>`,
    files: {
      'src/a.js': 'window.ran = [document.querySelector("#own")?.dataset.name]',
      'src/b.ts': runs('b'),
    },
    expected: { ran: 'kept' },
    viteErrs: { preview: 'it drops the attributes, and runs both' },
  },
  'an import map comes before the modules that need it': {
    head: () =>
      `${module('/src/a.js')}<script type="importmap">{"imports":{"lib":"/lib.js"}}</script>${module('/b.js')}`,
    files: { 'src/a.js': '', 'public/b.js': 'import "lib"', 'public/lib.js': runs('lib') },
    expected: { ran: 'lib' },
  },
  'the encoding is still found after a long style': {
    document: '<!doctype html><style>@import "/src/a.css";</style><meta charset="utf-8"><p id="é">',
    files: {
      'src/a.css': `${Array.from({ length: 200 }, (_, at) => `.c${at}{top:${at}px}`).join('')} p{color:green}`,
    },
    expected: { é: GREEN },
    check: (html) => expect(html.indexOf('<meta charset')).toBeLessThan(1000),
  },
  'stylesheets with media, disabled or preloaded are compiled, and keep their attributes': {
    head: () =>
      sheet('/src/a.scss', ' media="screen"') +
      sheet('/src/red.css', ' media="print"') +
      sheet('/src/red.css', ' disabled') +
      `<noscript>${sheet('/src/red.css')}</noscript><link rel="preload" as="style" href="/src/b.css">${sheet('/src/b.css')}`,
    body: '<p id="a"></p><p id="b"></p><i id="i"></i>',
    files: {
      'src/a.scss': '$ink: green; #a { color: $ink } i { background: url(./i.svg) }',
      'src/red.css': 'p { color: red !important }',
      'src/b.css': '@import "./c.css";',
      'src/c.css': '#b { color: green }',
      'src/i.svg': image(3),
    },
    expected: { a: GREEN, b: GREEN, i: 3 },
    viteErrs: { preview: 'it copies them raw' },
  },
  'aliases and packages': {
    head: () => `${sheet('@/a.css')}${sheet('skin/b.css')}${module('@/a.ts')}${module('skin')}`,
    body: '<p id="a"></p><p id="b"></p><img id="i" src="@/i.svg">',
    files: {
      'src/a.css': '#a { color: green }',
      'src/a.ts': runs('a'),
      'src/i.svg': image(3),
      'node_modules/skin/package.json': '{ "name": "skin", "type": "module", "main": "main.js" }',
      'node_modules/skin/main.js': runs('skin'),
      'node_modules/skin/b.css': '#b { color: green }',
    },
    vite: (root) => ({ resolve: { alias: { '@': `${root}/src` } } }),
    expected: { ran: 'a skin', a: GREEN, b: GREEN, i: 3 },
    viteErrs: {
      dev: 'it leaves bare names to the browser',
      preview: 'it knows no alias in an image',
    },
  },
  'files outside the root': {
    head: (up) => sheet(`${up}../theme/a.css`) + module(`${up}../theme/a.ts`),
    body: (up) => `<p id="a"></p><img id="i" src="${up}../theme/i.svg">`,
    files: {
      '../theme/a.css': '#a { color: green }',
      '../theme/a.ts': runs('a'),
      '../theme/i.svg': image(3),
    },
    expected: { ran: 'a', a: GREEN, i: 3 },
    viteErrs: { dev: 'the browser cannot ask for a path above the root' },
  },
  'relative paths in inline code count from their file': {
    head: (up) =>
      `<style>@import "${up}src/a.css"; #i { background: url(${up}src/i.svg) } q::after { content: "./run" }</style>`,
    body: (up) => `<p id="a"></p><i id="i"></i><img id="j"><q></q><script type="module">
      import '${up}src/a.js'
      document.querySelector('#j').dataset.src = new URL('${up}src/j.svg', import.meta.url)
      window.ran.push(...Object.values(import.meta.glob('${up}src/parts/*.js', { eager: true, import: 'default' })), typeof %DEV%)
    </script>`,
    files: {
      'src/a.css': '#a { color: green }',
      'src/a.js': runs('a'),
      'src/parts/b.js': 'export default "b"',
      'src/i.svg': image(3),
      'src/j.svg': image(4),
    },
    expected: { ran: 'a b boolean', a: GREEN, i: 3, j: 4, text: '"./run"' },
    isForEveryBase: true,
  },
  'references in attributes and CSS': {
    head: () =>
      `${sheet('/src/a.css')}${module('/src/a.js')}<style>#s { background: image-set("/src/i.svg" 1x) } q::after { content: "url(x)" }</style>`,
    body: `<p id="a"></p><q></q><i id="s"></i><i id="t" style="background: url('/j.svg')"></i>
      <img id="i" srcset="/src/i.svg 1x"><img id="j" src="/j.svg"><script>window.done = import('/b.js')</script>`,
    files: {
      'src/a.css': '#a { color: green }',
      'src/a.js': 'document.title = "A"',
      'public/b.js': runs('b'),
      'src/i.svg': image(3),
      'public/j.svg': image(4),
    },
    expected: { ran: 'b', a: GREEN, s: 3, t: 4, i: 3, j: 4, text: '"url(x)"' },
    isForEveryBase: true,
  },
  'a public file with a decomposed accent': {
    body: '<img id="i" src="/cafe%CC%81.svg"><img id="j" src="/cafe\u0301.svg">',
    files: { 'public/cafe\u0301.svg': image(3) },
    expected: { i: 3, j: 3 },
  },
  'PostCSS works on every style element': {
    head: () => '<style>#a { color: brand }</style>',
    body: '<p id="a"></p>',
    vite: () => ({
      css: {
        postcss: {
          plugins: [
            {
              postcssPlugin: 'brand',
              Declaration: (rule) => void (rule.value = rule.value.replace('brand', 'green')),
            },
          ],
        },
      },
    }),
    expected: { a: GREEN },
  },
  'a nonce, headers and further sources of assets': {
    head: () => `${sheet('/src/a.css')}<style>#b { color: green }</style><style nonce="other">p { color: red !important }</style>
      <script>${runs('a')}</script><script src="/b.js"></script>${module('/src/c.js')}`,
    body: '<p id="a"></p><p id="b"></p><img id="i" data-src="/src/i.svg">',
    files: {
      'src/a.css': '#a { color: green }',
      'public/b.js': runs('b'),
      'src/c.js': runs('c'),
      'src/i.svg': image(3),
    },
    vite() {
      const headers = {
        'content-security-policy': "script-src 'nonce-N' 'strict-dynamic'; style-src 'nonce-N'",
      }
      const html = {
        cspNonce: 'N',
        additionalAssetSources: { img: { srcAttributes: ['data-src'] } },
      }
      return { html, server: { headers }, preview: { headers } }
    },
    expected: { ran: 'a b c', a: GREEN, b: GREEN, i: 3 },
  },
  'a script that a plugin adds runs once': {
    head: () => `${sheet('/src/a.css')}${module('/src/a.js')}`,
    body: `<p id="a"></p>${module('/src/b.js')}`,
    files: { 'src/a.css': '#a { color: red }', 'src/a.js': runs('a'), 'src/b.js': runs('b') },
    vite() {
      const handler = () => [{ tag: 'script', attrs: { type: 'module' }, children: runs('plugin') }]
      return { plugins: [{ name: 'adds', transformIndexHtml: { order: 'pre', handler } }] }
    },
    expected: { ran: 'plugin a b', a: RED },
  },
}

/** Serves a folder on a port of its own, and notes what it is asked for. */
async function startCdn(directoryOf) {
  const asked = []
  const server = createServer(({ url }, response) => {
    const file = `${directoryOf()}/${decodeURIComponent(url.replace('/v7/', ''))}`
    asked.push(url)
    response.writeHead(fs.existsSync(file) ? 200 : 404, {
      'access-control-allow-origin': '*',
      'content-type': lookup(url) ?? 'text/plain',
    })
    response.end(fs.existsSync(file) ? fs.readFileSync(file) : '')
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(() => void server.close())
  return { base: `http://127.0.0.1:${server.address().port}/v7/`, asked }
}

/** What the browser sees in dev and in preview. */
async function run({ head, body = '', document, files, vite, check }, base, isOurs) {
  const up = isOurs ? '../../' : './'
  const html =
    document ??
    `<!doctype html><html><head><meta charset="utf-8">${head?.(up) ?? ''}</head><body>${body.call?.(null, up) ?? body}</body></html>`
  const cdn = base === 'cdn' && (await startCdn(() => site.path('dist')))
  const site = createSite(
    { ...files, [isOurs ? 'content/deep/page.html' : 'index.html']: html },
    isOurs && { metadata: { url: 'https://example.com' }, links: { check: 'error' } },
    () => ({ base: cdn ? cdn.base : base, ...vite?.(site.root) }),
  )
  const path = `${cdn ? '/v7/' : base.replace('.', '')}${isOurs ? 'deep/page/' : ''}`
  const dev = await observe((await site.dev()).origin + path)
  await site.build()
  if (isOurs) check?.(site.page('deep/page'))
  const { origin } = await site.preview()
  const preview = await observe(origin + (cdn && isOurs ? '/deep/page/' : path))
  if (cdn) preview.fromCdn = new Set(cdn.asked.filter((url) => url.endsWith('.svg'))).size
  return { dev, preview }
}

test.each(
  Object.entries(CASES).flatMap(([name, given]) =>
    (given.isForEveryBase ? ['/', '/sub/', './', 'cdn'] : ['/']).map((base) => [name, base, given]),
  ),
)('%s, with the base %s', async (_, base, given) => {
  const [ours, plain] = [await run(given, base, true), await run(given, base, false)]
  const expected = {
    dev: given.expected,
    preview: { ...given.expected, ...(base === 'cdn' && { fromCdn: 2 }) },
  }
  expect(ours).toEqual(expected)
  for (const mode of ['dev', 'preview']) {
    if (given.viteErrs?.[mode]) expect(plain[mode], given.viteErrs[mode]).not.toEqual(ours[mode])
    else expect(plain[mode], `plain Vite in ${mode}`).toEqual(ours[mode])
  }
})
