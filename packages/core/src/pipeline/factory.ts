import type { Stats } from 'node:fs'
import type { MatterOptions } from '../source/gray-matter.ts'
import type { Logger } from './debug.ts'
import type { File, Files } from './files.ts'
import { Pipeline, type Plugin } from './instance.ts'

interface PipelineFactory {
  (directory: string): Pipeline
  new (directory: string): Pipeline
  readonly version: string
  readonly prototype: Pipeline
}

/** Creates a pipeline that works in `directory`. `new` is optional. */
export const Pagewright: PipelineFactory = new Proxy(Pipeline, {
  apply: (target, _, [directory]) => new target(directory),
}) as PipelineFactory

export type Pagewright = Pipeline

type PipelinePlugin = Plugin
type PipelineFile = File
type PipelineFiles = Files
type GrayMatterOptions = MatterOptions

/** The names that Metalsmith's types have. */
export declare namespace Pagewright {
  type Plugin = PipelinePlugin
  type File<Fields extends object = {}> = PipelineFile & Fields
  type Files = PipelineFiles
  type DoneCallback = (error?: unknown) => void
  type Callback = (error: Error | null, files: Files) => void
  type Ignore = (path: string, stats: Stats) => unknown
  type Debugger = Logger
  type MatterOptions = GrayMatterOptions
}
