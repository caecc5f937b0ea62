import { type ErrorDetails, placeInStack } from '@pagewright/base/errors'
import { escapeHtml } from '@pagewright/base/html'
import type { Component, ComponentNeed, LoadedComponent, Site } from '@pagewright/site'
import {
  createServerModuleRunner,
  type DevEnvironment,
  type EnvironmentModuleNode,
  normalizePath,
  type ViteDevServer,
} from 'vite'
import { COMPONENTS_ENVIRONMENT } from '../session/session-components.ts'
import { ComponentHost, placeOfCompileError } from './component-host.ts'
import { entryId, LOADER_ID } from './entry-modules.ts'

/** Runs components in the dev server, which compiles each file when it is first imported. */
export class DevComponents extends ComponentHost {
  protected readonly loaderPath = `@id/__x00__${LOADER_ID}`
  readonly #environment: DevEnvironment
  readonly #runner: ReturnType<typeof createServerModuleRunner>
  /** Compiled, by module id. On the server, Vite makes an empty module of a stylesheet. */
  readonly #css: Map<string, string>

  constructor({ config, environments }: ViteDevServer, css: Map<string, string>) {
    super(config)
    this.#css = css
    this.#environment = environments[COMPONENTS_ENVIRONMENT]!
    this.#runner = createServerModuleRunner(this.#environment, {
      hmr: false,
      sourcemapInterceptor: 'prepareStackTrace',
    })
  }

  async load(component: Component, _: unknown, site: Site): Promise<LoadedComponent> {
    this.checkPackages(component)
    if (this.known.get(component.name)?.file !== component.file) {
      this.#invalidate(`/${component.name}`)
    }
    this.offer(component)
    if (site !== this.site) this.#invalidate('virtual:pagewright/')
    this.site = site
    const id = entryId('server', component.name)
    await this.#runner.import(id)
    const { base } = this.config
    return {
      // Imported again each time, since a file or one of our modules may have changed.
      render: async (request) => (await this.#runner.import(id)).default(request),
      assetAt: (url) =>
        url.startsWith(`${base}@fs/`) || url.startsWith(`${base}node_modules/`)
          ? url.slice(base.length - 1)
          : undefined,
    }
  }

  locate(error: unknown): ErrorDetails {
    return placeOfCompileError(error) ?? placeInStack(error, this.config.root)
  }

  notice(file: string): boolean {
    const { moduleGraph } = this.#environment
    // Vite does the same, but perhaps not before the page is asked for again.
    moduleGraph.onFileChange(normalizePath(file))
    // Components may have imported the site, which this file may be part of.
    this.#invalidate('virtual:pagewright/')
    return Boolean(moduleGraph.getModulesByFile(normalizePath(file))?.size)
  }

  close(): Promise<void> {
    return this.#runner.close()
  }

  protected filesOf(name: string): string[] {
    return [`@id/__x00__${entryId('client', name)}`]
  }

  /** With Vite's own attribute, so that the CSS of an island is updated rather than repeated. */
  protected stylesOf({ name }: ComponentNeed, _: unknown, nonce: string): string[] {
    const ids = new Set<string>()
    const visit = (module: EnvironmentModuleNode | undefined): void => {
      if (!module?.id || ids.has(module.id)) return
      ids.add(module.id)
      // What a stylesheet imports is part of it already.
      if (!this.#css.has(module.id)) for (const imported of module.importedModules) visit(imported)
    }
    visit(this.#environment.moduleGraph.getModuleById(`\0${entryId('server', name)}`))
    return [...ids]
      .filter((id) => this.#css.has(id))
      .map(
        (id) =>
          `<style data-vite-dev-id="${escapeHtml(id)}"${nonce}>${this.#css.get(id)!.replace(/<\/(?=style)/gi, '<\\/')}</style>`,
      )
  }

  #invalidate(part: string): void {
    const { moduleGraph } = this.#environment
    for (const [id, module] of moduleGraph.idToModuleMap) {
      if (id.startsWith('\0') && id.includes(part)) moduleGraph.invalidateModule(module)
    }
  }
}
