import { defineConfig } from 'tsdown'

const shared = { target: 'node20.19', fixedExtension: false }

export default defineConfig([
  {
    ...shared,
    entry: {
      index: 'packages/core/src/index.ts',
      vite: 'packages/vite/src/index.ts',
      'markdown-thread': 'packages/core/src/markdown/thread.ts',
      cli: 'packages/cli/src/main.ts',
    },
    dts: true,
  },
  // The browser gets one file, with no chunk in common with the server.
  { ...shared, entry: { client: 'packages/vite/src/client/main.ts' }, dts: false },
])
