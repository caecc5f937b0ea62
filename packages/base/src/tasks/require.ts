import { createRequire } from 'node:module'

/** Loads a dependency on first use from code that cannot wait for `import()`. */
export const requireNow: NodeJS.Require = createRequire(import.meta.url)
