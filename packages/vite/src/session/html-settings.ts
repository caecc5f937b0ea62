import type { Options } from '@pagewright/site'
import type { Plugin, ResolvedConfig } from 'vite'

const FULL_ADDRESS = /^(?:https?:)?\/\//

/** Dev and preview keep only the path of a `base` that is a full address, so this keeps the whole. */
export function basePlugin(): Plugin {
  return {
    name: 'pagewright:base',
    config: { order: 'post', handler: ({ base }) => ({ pagewrightBase: base }) as object },
  }
}

/** The path that Vite serves under, or `./`. */
export function basePath({ base }: ResolvedConfig): string {
  if (base === '' || base.startsWith('.')) return './'
  return new URL(base, 'http://localhost').pathname.replace(/\/?$/, '/')
}

/** The path of the site's pages, if `base` is on another origin and so is for assets alone. */
export function pathApartFromBase(
  config: ResolvedConfig,
  { metadata }: Options,
): string | undefined {
  const { pagewrightBase: base = config.base } = config as { pagewrightBase?: string }
  if (!metadata?.url || !FULL_ADDRESS.test(base)) return undefined
  const site = new URL(metadata.url)
  return new URL(base, site).origin === site.origin ? undefined : site.pathname.replace(/\/?$/, '/')
}

export function hasAssetUrls({ command, base, experimental }: ResolvedConfig): boolean {
  return command === 'build' && (FULL_ADDRESS.test(base) || Boolean(experimental.renderBuiltUrl))
}

/** The address that Vite would give a file in `page`, if that is not simply its path on the site. */
export function assetUrl(
  config: ResolvedConfig,
  path: string,
  type: 'asset' | 'public',
  page: string,
): string | undefined {
  if (!hasAssetUrls(config)) return undefined
  const name = decodeURIComponent(path)
  const own = config.experimental.renderBuiltUrl?.(name, {
    type,
    hostId: page,
    hostType: 'html',
    ssr: false,
  })
  if (own && typeof own === 'string' && !isRelativeUrl(own)) return own.replace(name, () => path)
  return FULL_ADDRESS.test(config.base) ? config.base + path : undefined
}

/**
 * A relative address from `renderBuiltUrl` cannot suit an HTML entry, which serves pages at every depth.
 * SvelteKit gives such addresses, taking all that is not a script for a stylesheet.
 */
export function isRelativeUrl(url: unknown): boolean {
  return typeof url === 'string' && url.startsWith('.')
}

export function nonceAttribute({ html }: ResolvedConfig): string {
  return html?.cspNonce ? ` nonce="${html.cspNonce}"` : ''
}
