import fs from 'node:fs'
import { isBuiltin, SourceMap } from 'node:module'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { statIfPresent } from '@pagewright/base/disk'
import { type ErrorDetails, messageOf } from '@pagewright/base/errors'
import type { Data } from '@pagewright/base/values'
import type { Rollup } from 'vite'
import { packageOf } from './frameworks.ts'
import { needsBundler } from './node-loading.ts'
import type { ServerBuild } from './server-build.ts'

export type Bundle = Record<string, Rollup.OutputChunk | Rollup.OutputAsset>

/** One build of components for Node, written to a folder of its own so that Node can run it. */
export class ServerBundle {
  readonly outputs: Bundle
  readonly chunks: Rollup.OutputChunk[]
  /** The ids that each module imports. */
  readonly graph: ReadonlyMap<string, readonly string[]>
  readonly #directory: string
  readonly #entries: Map<string | null, Rollup.OutputChunk>

  constructor(directory: string, { outputs, graph }: ServerBuild) {
    this.#directory = directory
    this.graph = graph
    this.outputs = Object.fromEntries(outputs.map((output) => [output.fileName, output]))
    this.chunks = outputs.filter((output) => output.type === 'chunk')
    this.#entries = new Map(this.chunks.map((chunk) => [chunk.facadeModuleId, chunk]))
    fs.mkdirSync(directory, { recursive: true })
    for (const { fileName, code } of this.chunks) fs.writeFileSync(join(directory, fileName), code)
  }

  entry(id: string): Rollup.OutputChunk | undefined {
    return this.#entries.get(`\0${id}`)
  }

  run(id: string): Promise<Data> {
    return import(pathToFileURL(join(this.#directory, this.entry(id)?.fileName ?? id)).href)
  }

  /** The packages that an entry leaves to Node, and that Node cannot load. */
  async unloadablePackages(id: string, error: unknown): Promise<string[]> {
    const entry = this.entry(id)
    const externals = (entry ? withImports(entry, this.outputs) : [])
      .flatMap(({ imports }) => imports)
      .filter((name) => !this.outputs[name] && !isBuiltin(name))
    // Only a module in this folder resolves a name as the entry did.
    const probe = join(this.#directory, 'probe.mjs')
    fs.writeFileSync(probe, 'export default (name) => import(name)')
    const { default: load } = await import(pathToFileURL(probe).href)
    const failing: string[] = []
    for (const name of new Set(externals)) {
      // A CommonJS package may load, and still hide the names of its exports from Node.
      const hidesNames = messageOf(error).includes(`module '${name}'`)
      if (hidesNames || (await load(name).then(() => false, needsBundler))) {
        failing.push(packageOf(name) ?? name)
      }
    }
    return failing
  }

  /** The first place in a stack that is in the user's own code. */
  locate(stack: string): ErrorDetails | undefined {
    for (const [, name = '', line, column] of stack.matchAll(/([^/\\]+\.mjs):(\d+):(\d+)/g)) {
      const chunk = this.outputs[name]
      const map = chunk?.type === 'chunk' && chunk.map
      const found =
        map &&
        new SourceMap(JSON.parse(map.toString())).findEntry(Number(line) - 1, Number(column) - 1)
      if (!found || !('originalSource' in found)) continue
      const file = resolve(this.#directory, found.originalSource.replace(/\?.*/, ''))
      if (statIfPresent(file) && !file.includes('node_modules')) {
        return { file, line: found.originalLine + 1, column: found.originalColumn + 1 }
      }
    }
    return undefined
  }
}

/** A chunk and those that it imports, in the order that they run, so the chunk itself is last. */
export function withImports(
  chunk: Rollup.OutputChunk,
  bundle: Bundle,
  takesLazy = false,
  seen = new Set<string>(),
): Rollup.OutputChunk[] {
  if (seen.has(chunk.fileName)) return []
  seen.add(chunk.fileName)
  const imported = [...chunk.imports, ...(takesLazy ? chunk.dynamicImports : [])]
    .map((name) => bundle[name])
    .filter((output) => output?.type === 'chunk')
  return [...imported.flatMap((inner) => withImports(inner, bundle, takesLazy, seen)), chunk]
}
