import { expect, test } from 'vitest'
import { createFolder } from '../../../test/folder.js'
import { CLI, node, VITE } from '../../../test/run.js'
import { addPlugin } from '../src/edit-config.ts'

const IMPORT = "import pagewright from 'pagewright/vite'"

test.each([
  ['export default {}', `${IMPORT}\nexport default { plugins: [P] }`],
  ['// é😀\nexport default { plugins: [] }', `// é😀\n${IMPORT}\nexport default { plugins: [P] }`],
  [
    'import a from "a"; // why\r\nexport default defineConfig({\r\n  base: "/",\r\n});',
    `import a from "a"; // why\r\n${IMPORT.replaceAll("'", '"')};\r\nexport default defineConfig({\r\n  plugins: [P],\r\n  base: "/",\r\n});`,
  ],
  [
    'export default {\n  plugins: [\n    a(), // first\n  ],\n} satisfies UserConfig',
    `${IMPORT}\nexport default {\n  plugins: [\n    P,\n    a(), // first\n  ],\n} satisfies UserConfig`,
  ],
  [
    'export default defineConfig(({ mode }) => ({ plugins: [a()] }))',
    `${IMPORT}\nexport default defineConfig(({ mode }) => ({ plugins: [P, a()] }))`,
  ],
  [
    'const plugins = [a]\nconst config = () => { return { plugins } }\nexport default config',
    `${IMPORT}\nconst plugins = [P, a]\nconst config = () => { return { plugins } }\nexport default config`,
  ],
  ['export default mergeConfig(base, {})', undefined],
  ['export default { ...base }', undefined],
  ['export default { plugins: make() }', undefined],
  ['export default () => { if (a) return {}\n return {} }', undefined],
  ['module.exports = {}', undefined],
  ['export default {', undefined],
])('edits %j', async (source, expected) =>
  expect(await addPlugin(source, 'vite.config.ts', 'P')).toBe(expected),
)

const snapshot = (folder) => folder.list('.').map((path) => [path, folder.read(path)])

test('sets up a blog that builds beside the app, and is safe to run twice', async () => {
  const folder = createFolder({
    'package.json': '{ "type": "module" }',
    'index.html': 'APP',
    'layouts/default.html': 'MINE {{ content }}',
  })
  expect((await node(folder.root, [CLI, 'init'])).output).toContain('Kept layouts/default.html')
  folder.remove('content/tags.njk')
  const before = snapshot(folder)
  expect((await node(folder.root, [CLI, 'init'])).code).toBe(0)
  expect(snapshot(folder)).toEqual(before)

  expect(await node(folder.root, [VITE, 'build'])).toEqual({
    code: 0,
    output: expect.stringContaining('0 warnings'),
  })
  expect([folder.read('dist/index.html'), folder.read('dist/blog/index.html')]).toEqual([
    'APP',
    expect.stringMatching(/MINE[^]*href="\/posts\/hello\/"/),
  ])
})

test('prints the lines to add to a config that it cannot edit', async () => {
  const folder = createFolder({ 'vite.config.js': 'export default make()' })
  expect(await node(folder.root, [CLI, 'init'])).toEqual({
    code: 0,
    output: expect.stringContaining(IMPORT),
  })
  expect(folder.read('vite.config.js')).toBe('export default make()')
})
