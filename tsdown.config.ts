import fs from 'node:fs'
import { defineConfig } from 'tsdown'

const client = 'packages/vite/src/client'
const shared = { target: 'node20.19', fixedExtension: false }

export default defineConfig([
  {
    ...shared,
    entry: {
      index: 'packages/core/src/index.ts',
      vite: 'packages/vite/src/index.ts',
      'markdown-thread': 'packages/core/src/markdown/thread-entry.ts',
      'highlight-thread': 'packages/core/src/markdown/highlight/highlight-entry.ts',
      cli: 'packages/cli/src/main.ts',
    },
    dts: true,
    // We use its tokenizer and parser. Bundling those spares users its DOM packages, and their load time.
    deps: { onlyBundle: ['htmlparser2'] },
    copy: [
      'packages/core/cjs/*',
      { from: `${client}/trees/*.svelte`, to: 'dist/adapters' },
      { from: 'node_modules/htmlparser2/LICENSE', rename: 'htmlparser2.LICENSE' },
    ],
  },
  // The browser gets one file, with no chunk in common with the server.
  { ...shared, entry: { client: `${client}/follow.ts` }, dts: false },
  {
    ...shared,
    entry: { islands: `${client}/islands.ts` },
    dts: false,
    minify: true,
  },
  { ...shared, entry: { revive: `${client}/revive.ts` }, dts: false },
  // Adapters are handed to Vite as text, one by one, so each must be whole.
  ...fs.readdirSync(`${client}/adapters`).map((name) => ({
    ...shared,
    entry: { [`adapters/${name.replace('.ts', '')}`]: `${client}/adapters/${name}` },
    dts: false,
    deps: { neverBundle: [/^(?:react|preact|vue|svelte|solid-js)/, /\.svelte$/] },
  })),
])
