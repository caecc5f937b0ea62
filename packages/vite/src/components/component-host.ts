import { createRequire } from 'node:module'
import { join } from 'node:path'
import { statIfPresent } from '@pagewright/base/disk'
import { type ErrorDetails, PagewrightError } from '@pagewright/base/errors'
import { escapeHtml } from '@pagewright/base/html'
import {
  type Component,
  type ComponentNeed,
  type LoadedComponent,
  meetNeeds,
  prefixesFor,
  type Site,
} from '@pagewright/site'
import type { ResolvedConfig } from 'vite'
import { assetUrl, nonceAttribute } from '../session/html-settings.ts'
import type { SessionComponents } from '../session/session-components.ts'
import { frameworkOf } from './entry-modules.ts'

/** What dev and a build have in common in loading components. */
export abstract class ComponentHost implements SessionComponents {
  readonly known = new Map<string, Component>()
  site: Site | undefined
  protected readonly config: ResolvedConfig

  constructor(config: ResolvedConfig) {
    this.config = config
  }

  offer(component: Component): void {
    this.known.set(component.name, component)
  }

  abstract load(
    component: Component,
    likely: () => Component[],
    site: Site,
  ): Promise<LoadedComponent>
  abstract locate(error: unknown): ErrorDetails
  abstract notice(file: string): boolean
  abstract close(): Promise<void>

  complete(html: string, output: string, base: string): string {
    return meetNeeds(html, (needs) => this.#tagsFor(needs, output, base))
  }

  #tagsFor(needs: ComponentNeed[], output: string, base: string): string {
    const prefix = prefixesFor(output, base).base
    const address = (path: string): string =>
      assetUrl(this.config, path, 'asset', output) ?? prefix + path
    const nonce = nonceAttribute(this.config)
    const islands = needs.filter(({ mode }) => mode !== 'static')
    const styles = [...new Set(needs.flatMap((need) => this.stylesOf(need, address, nonce)))].join(
      '',
    )
    if (islands.length === 0) return styles

    const modules = Object.fromEntries(
      islands.map(({ name }) => [name, address(this.filesOf(name)[0]!)]),
    )
    const eager = islands.filter(({ mode }) => mode === 'load' || mode === 'only')
    const preloads = [...new Set(eager.flatMap(({ name }) => this.filesOf(name)))]
    return [
      styles,
      `<style${nonce}>pagewright-island,pagewright-slot{display:contents}</style>`,
      `<meta name="pagewright-islands" content="${escapeHtml(JSON.stringify({ base: prefix, modules }))}">`,
      `<script type="module" crossorigin src="${address(this.loaderPath)}"${nonce}></script>`,
      // In dev, a change to these would reload the page.
      ...(this.config.command === 'build' ? preloads : []).map(
        (path) => `<link rel="modulepreload" crossorigin href="${address(path)}"${nonce}>`,
      ),
    ].join('')
  }

  /** These paths count from the site's root, and have no first slash. */
  protected abstract readonly loaderPath: string
  /** An island's module, and then those that it imports. */
  protected abstract filesOf(name: string): string[]
  protected abstract stylesOf(
    need: ComponentNeed,
    address: (path: string) => string,
    nonce: string,
  ): string[]

  /** The one package that an adapter needs and an app may lack. */
  protected checkPackages({ file }: Component): void {
    if (frameworkOf(file, this.config.plugins) !== 'preact') return
    try {
      createRequire(join(this.config.root, 'index.js')).resolve('preact-render-to-string')
    } catch (cause) {
      const message =
        'A Preact component needs the package "preact-render-to-string", which is not installed.'
      throw new PagewrightError('missing_package', message, {
        hint: 'Run: npm install --save-dev preact-render-to-string',
        cause,
      })
    }
  }
}

/** The place that Vite or a compiler gives for a file that it cannot compile. */
export function placeOfCompileError(error: unknown): ErrorDetails | undefined {
  const { errors, id, loc } = Object(error) as {
    errors?: unknown[]
    id?: string
    loc?: { file?: string; line: number; column: number }
  }
  const file = (loc?.file ?? id)?.replace(/\?.*/, '')
  if (file && statIfPresent(file)) return { file, line: loc?.line, column: loc && loc.column + 1 }
  return errors?.[0] ? placeOfCompileError(errors[0]) : undefined
}
