import type { Data } from '@pagewright/base/values'

/** What the site needs from the program around it, which is Vite. */
export interface Host {
  root: string
  /** A path such as `/` or `/blog/`, or `./` for relative links. */
  base: string
  publicDir?: string
  outDir: string
  cacheDir: string
  isDev: boolean
  /** Public variables, which templates see as `env`. */
  env: Data
  /** The app's own HTML files, from the root. */
  appPages(): string[]
  /** Takes a project file into the bundle, and gives its path from the site's root. */
  bundleAsset(file: string): string
  /** Loads a module of the user's, which may be TypeScript. */
  importModule(file: string): Promise<{ module: any; dependencies: string[] }>
  log(...values: unknown[]): void
  /** Changes when the configuration or the installed packages do. */
  configVersion(): string
}

export interface Change {
  path: string
  reason: 'Added' | 'Modified' | 'Deleted'
}
