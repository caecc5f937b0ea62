import type { Stats } from 'node:fs'
import type { Pipeline } from './instance.ts'

/** A file on its way through the pipeline: its front matter, and its body in `contents`. */
export interface File {
  contents: Buffer
  /** Permissions in octal, as `'0644'`. Files that plugins make may lack it. */
  mode?: string
  stats?: Stats
  [key: string]: any
}

/** By path from the source folder at first, and from the destination when they are written. */
export type Files = Record<string, File>

/**
 * Changes the files in place. A plugin with three parameters must call `done`; any other may
 * return a promise.
 */
export type Plugin = (files: Files, pipeline: Pipeline, done: (error?: unknown) => void) => unknown

export type PluginList = Plugin | readonly PluginList[]
