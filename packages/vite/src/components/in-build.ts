import fs from 'node:fs'
import { SourceMap } from 'node:module'
import { join, posix, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { decodePath, encodePath } from '@pagewright/base/address'
import { statIfPresent } from '@pagewright/base/disk'
import type { ErrorDetails } from '@pagewright/base/errors'
import { isInside } from '@pagewright/base/paths'
import { digest } from '@pagewright/base/values'
import {
  type Component,
  type ComponentNeed,
  componentsOf,
  type FinishedPage,
  type LoadedComponent,
  type Site,
} from '@pagewright/site'
import type { ResolvedConfig, Rollup } from 'vite'
import type { BundleInputs } from '../session/bundle-inputs.ts'
import { ComponentHost, placeOfCompileError } from './component-host.ts'
import { entryId, shippedFile } from './entry-modules.ts'
import { buildForServer } from './server-build.ts'

type Bundle = Record<string, Rollup.OutputChunk | Rollup.OutputAsset>

/** Compiles components with a build of their own, and adds what they need to the site's bundle. */
export class BuiltComponents extends ComponentHost {
  protected loaderPath = ''
  /** The server's bundle that holds each component, by name. */
  readonly #bundles = new Map<string, Bundle>()
  /** The stylesheets of each static component, and the modules and stylesheets of each island. */
  readonly #files = { static: new Map<string, string[]>(), island: new Map<string, string[]>() }
  readonly #rendered = new Set<string>()
  #directory: string | undefined
  #queue: Promise<unknown> = Promise.resolve()
  #hasGuessed = false
  #needs: ComponentNeed[] = []
  readonly #bundleInputs: BundleInputs

  constructor(config: ResolvedConfig, bundleInputs: BundleInputs) {
    super(config)
    this.#bundleInputs = bundleInputs
  }

  async load(
    component: Component,
    likely: () => Component[],
    site: Site,
  ): Promise<LoadedComponent> {
    this.checkPackages(component)
    const compiling = this.#queue.then(() => this.#compile(component, likely, site))
    this.#queue = compiling.catch(() => {})
    const bundle = await compiling
    const entry = entryIn(bundle, 'server', component.name)
    const { default: render } = await import(
      pathToFileURL(join(this.#directory!, entry.fileName)).href
    )
    this.#rendered.add(component.name)
    const assets = Object.keys(bundle).filter((name) => bundle[name]!.type === 'asset')
    return {
      render,
      assetAt: (url) => {
        const [path, suffix = ''] = url.split(/(?=[?#])/, 2)
        const name = assets.find((asset) => decodePath(path!).endsWith(asset))
        return name && `/${this.#bundleInputs.tokenForBuilt(name)}${suffix}`
      },
    }
  }

  /** Compiling takes a while, so the first time it is done for all that are likely to be wanted. */
  async #compile(component: Component, likely: () => Component[], site: Site): Promise<Bundle> {
    this.site = site
    const others = this.#hasGuessed ? [] : likely().filter(({ name }) => name !== component.name)
    this.#hasGuessed = true
    // One that no page turns out to use may be broken.
    if (others.length > 0) await this.#build([component, ...others]).catch(() => {})
    if (!this.#bundles.has(component.name)) await this.#build([component])
    return this.#bundles.get(component.name)!
  }

  async #build(components: Component[]): Promise<void> {
    for (const component of components) this.offer(component)
    const directory = (this.#directory ??= this.#makeDirectory())
    const outputs = await buildForServer(this.config, components, directory)
    for (const output of outputs) {
      if (output.type === 'chunk') fs.writeFileSync(join(directory, output.fileName), output.code)
    }
    const bundle = Object.fromEntries(outputs.map((output) => [output.fileName, output]))
    for (const { name } of components) this.#bundles.set(name, bundle)
  }

  /** Node must find the project's packages from there. */
  #makeDirectory(): string {
    const { cacheDir, root } = this.config
    const isNear = isInside(cacheDir, root) || isInside(root, cacheDir.split('node_modules')[0]!)
    const parent = isNear ? join(cacheDir, 'pagewright') : join(root, 'node_modules/.pagewright')
    fs.mkdirSync(parent, { recursive: true })
    return fs.mkdtempSync(join(parent, 'components-'))
  }

  locate(error: unknown): ErrorDetails {
    const chunks = this.#chunks()
    for (const [, name, line, column] of String((error as Error | undefined)?.stack).matchAll(
      /([^/\\]+\.mjs):(\d+):(\d+)/g,
    )) {
      const map = chunks.find(({ fileName }) => fileName === name)?.map
      const found =
        map &&
        new SourceMap(JSON.parse(map.toString())).findEntry(Number(line) - 1, Number(column) - 1)
      if (!found || !('originalSource' in found)) continue
      const file = resolve(this.#directory!, found.originalSource.replace(/\?.*/, ''))
      if (statIfPresent(file) && !file.includes('node_modules')) {
        return { file, line: found.originalLine + 1, column: found.originalColumn + 1 }
      }
    }
    return placeOfCompileError(error) ?? {}
  }

  emitIslands(context: Rollup.PluginContext, pages: Iterable<FinishedPage>): void {
    this.#needs = [...pages].flatMap(componentsOf)
    for (const name of islandsAmong(this.#needs)) {
      context.emitFile({
        type: 'chunk',
        id: entryId('client', name),
        name,
        preserveSignature: 'strict',
      })
    }
    // The site's own build does not see the files of static components.
    for (const id of context.meta.watchMode
      ? this.#chunks().flatMap(({ moduleIds }) => moduleIds)
      : []) {
      if (!id.includes('node_modules') && statIfPresent(id)) context.addWatchFile(id)
    }
  }

  /** Each build compiles them anew. */
  notice(): boolean {
    return false
  }

  /** Adds the assets of components to the site's bundle, and notes the files that pages need. */
  emitAssets(context: Rollup.PluginContext, bundle: Bundle): void {
    const needs = this.#needs
    const wanted = new Map<string, string | Uint8Array>()
    for (const name of this.#rendered) {
      const own = this.#bundles.get(name)!
      // A lazy component is part of the static HTML too.
      const chunks = withImports(entryIn(own, 'server', name), own, true)
      const css = chunks.flatMap(({ viteMetadata }) => [...(viteMetadata?.importedCss ?? [])])
      const assets = chunks.flatMap(({ viteMetadata }) => [...(viteMetadata?.importedAssets ?? [])])
      const isStatic = needs.some((need) => need.name === name && need.mode === 'static')
      this.#files.static.set(name, css)
      for (const file of [...(isStatic ? css : []), ...assets]) {
        wanted.set(file, (own[file] as Rollup.OutputAsset).source)
      }
    }
    for (const name of islandsAmong(needs)) {
      const chunks = withImports(entryIn(bundle, 'client', name), bundle)
      const css = chunks.flatMap(({ viteMetadata }) => [...(viteMetadata?.importedCss ?? [])])
      this.#files.island.set(name, [...chunks.map(({ fileName }) => fileName).reverse(), ...css])
    }
    if (this.#files.island.size > 0) {
      const loader = fs.readFileSync(shippedFile('islands.js'))
      this.loaderPath = posix.join(this.config.build.assetsDir, `islands-${digest(loader, 8)}.js`)
      wanted.set(this.loaderPath, loader)
    }
    for (const [fileName, source] of wanted) {
      if (!bundle[fileName]) context.emitFile({ type: 'asset', fileName, source })
    }
  }

  async close(): Promise<void> {
    await this.#queue
    if (this.#directory) fs.rmSync(this.#directory, { recursive: true, force: true })
    this.#directory = undefined
    this.#hasGuessed = false
    for (const kept of [this.#bundles, this.#rendered, this.#files.static, this.#files.island]) {
      kept.clear()
    }
  }

  protected filesOf(name: string): string[] {
    return this.#files.island
      .get(name)!
      .filter((file) => !file.endsWith('.css'))
      .map(encodePath)
  }

  protected stylesOf(
    { name, mode }: ComponentNeed,
    address: (path: string) => string,
    nonce: string,
  ): string[] {
    return (this.#files[mode === 'static' ? mode : 'island'].get(name) ?? [])
      .filter((file) => file.endsWith('.css'))
      .map(
        (file) => `<link rel="stylesheet" crossorigin href="${address(encodePath(file))}"${nonce}>`,
      )
  }

  #chunks(): Rollup.OutputChunk[] {
    return [...new Set(this.#bundles.values())]
      .flatMap((bundle) => Object.values(bundle))
      .filter((output) => output.type === 'chunk')
  }
}

function islandsAmong(needs: ComponentNeed[]): Set<string> {
  return new Set(needs.flatMap(({ name, mode }) => (mode === 'static' ? [] : name)))
}

function entryIn(bundle: Bundle, side: 'server' | 'client', name: string): Rollup.OutputChunk {
  const id = `\0${entryId(side, name)}`
  return Object.values(bundle).find(
    (output) => output.type === 'chunk' && output.facadeModuleId === id,
  ) as Rollup.OutputChunk
}

/** In the order that they run, so the chunk itself is last. */
function withImports(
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
