import { createRequire } from 'node:module'

/** Loads a dependency on first use from code that cannot wait for `import()`. */
export const requireNow: NodeJS.Require = createRequire(import.meta.url)

export function isInstalled(name: string): boolean {
  try {
    return Boolean(requireNow.resolve(name))
  } catch (error) {
    // A package that can only be imported has another code.
    return (error as NodeJS.ErrnoException).code !== 'MODULE_NOT_FOUND'
  }
}
