import type { ComponentNeed } from '@pagewright/site'
import type { Rollup } from 'vite'
import { islandsAmong } from './component-host.ts'
import { islandEntryId, serverEntryId } from './entry-modules.ts'
import { type Bundle, type ServerBundle, withImports } from './server-bundle.ts'

type AssetSources = Map<string, string | Uint8Array>

/** Which files of the site's bundle and of the server's each component needs in a page. */
export class ComponentFiles {
  /** The scripts and stylesheets of each island. */
  readonly #islands = new Map<string, string[]>()
  /** The stylesheets of each module on the server. */
  readonly #modules = new Map<string, string[]>()
  /** The stylesheets that mounted bodies link to, by file name. */
  readonly #stylesOfBodies: AssetSources = new Map()

  get hasIslands(): boolean {
    return this.#islands.size > 0
  }

  ofIsland(key: string): string[] {
    return this.#islands.get(key) ?? []
  }

  ofModule(module: string): string[] {
    return this.#modules.get(module) ?? []
  }

  addForBody(module: string, server: ServerBundle | undefined): void {
    const chunks = serverChunksOf(module, server)
    if (!server || !chunks) return
    const css = filesIn(chunks, 'importedCss')
    this.#modules.set(module, css)
    copyAssets(css, server, this.#stylesOfBodies)
  }

  /** Notes the stylesheets of modules that have run, and gives the server's assets that pages may use. */
  addStatic(
    modules: Iterable<string>,
    needs: ComponentNeed[],
    server: ServerBundle | undefined,
    bundle: Bundle,
  ): AssetSources {
    const inStaticTrees = new Set(needs.flatMap((need) => (need.island ? [] : need.modules)))
    const assets = new Map(this.#stylesOfBodies)
    for (const module of modules) {
      const chunks = serverChunksOf(module, server)
      if (!server || !chunks) continue
      const css = filesIn(chunks, 'importedCss').map(
        (name) => twinOf(server.outputs[name], bundle) ?? name,
      )
      this.#modules.set(module, css)
      if (inStaticTrees.has(module)) copyAssets(css, server, assets)
      copyAssets(filesIn(chunks, 'importedAssets'), server, assets)
    }
    return assets
  }

  addIslands(needs: ComponentNeed[], bundle: Bundle): void {
    const chunks = Object.values(bundle).filter((output) => output.type === 'chunk')
    for (const island of islandsAmong(needs)) {
      const entry = chunks.find(
        ({ facadeModuleId }) => facadeModuleId === `\0${islandEntryId(island)}`,
      )
      if (!entry) continue
      const scripts = withImports(entry, bundle)
        .map(({ fileName }) => fileName)
        .reverse()
      const hasMarkup = needs.some(
        (need) => need.island?.key === island.key && need.mode !== 'only',
      )
      this.#islands.set(island.key, [
        ...scripts,
        ...filesIn(withImports(entry, bundle, hasMarkup), 'importedCss'),
      ])
    }
  }
}

/** Lazy chunks count, since a lazy component is part of the static HTML too. */
function serverChunksOf(
  module: string,
  server: ServerBundle | undefined,
): Rollup.OutputChunk[] | undefined {
  const entry = server?.entry(serverEntryId(module))
  return server && entry && withImports(entry, server.outputs, true)
}

function copyAssets(names: string[], server: ServerBundle, into: AssetSources): void {
  for (const name of names) {
    const asset = server.outputs[name]
    if (asset?.type === 'asset') into.set(name, asset.source)
  }
}

function filesIn(chunks: Rollup.OutputChunk[], kind: 'importedCss' | 'importedAssets'): string[] {
  return chunks.flatMap(({ viteMetadata }) => [...(viteMetadata?.[kind] ?? [])])
}

/** A kit's stylesheet is in both bundles when static trees and islands use it, and must load once. */
function twinOf(stylesheet: Bundle[string] | undefined, bundle: Bundle): string | undefined {
  if (stylesheet?.type !== 'asset') return undefined
  return Object.values(bundle).find(
    (output) => output.type === 'asset' && output.source === stylesheet.source,
  )?.fileName
}
