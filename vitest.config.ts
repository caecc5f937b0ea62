import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = (path: string) => fileURLToPath(new URL(path, import.meta.url))

export default defineConfig({
  resolve: {
    // Tests import the package by name, as users do, and get its source.
    alias: [
      { find: /^pagewright$/, replacement: source('packages/core/src/index.ts') },
      { find: /^pagewright\/vite$/, replacement: source('packages/vite/src/index.ts') },
    ],
  },
  test: {
    include: ['{packages/*/src,test,e2e}/**/*.test.js'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 15_000 } },
  },
})
