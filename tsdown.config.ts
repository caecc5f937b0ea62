import { defineConfig } from 'tsdown'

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
      { from: 'node_modules/htmlparser2/LICENSE', rename: 'htmlparser2.LICENSE' },
    ],
  },
  // The browser gets one file, with no chunk in common with the server.
  { ...shared, entry: { client: 'packages/vite/src/client/follow.ts' }, dts: false },
  {
    ...shared,
    entry: { islands: 'packages/vite/src/client/islands.ts' },
    dts: false,
    minify: true,
  },
  // These are handed to Vite as text, so that each gets the framework that the project has.
  {
    ...shared,
    entry: { 'adapters/*': 'packages/vite/src/client/adapters/*.ts' },
    dts: false,
    deps: { neverBundle: [/^(?:react|preact|vue|svelte)/] },
  },
])
