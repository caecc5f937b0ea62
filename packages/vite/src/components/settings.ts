import type { Options } from '@pagewright/site'
import type { EnvironmentOptions, ResolvedConfig, UserConfig } from 'vite'
import { COMPONENTS_ENVIRONMENT } from '../session/session-components.ts'
import { islandDependencies } from './island-dependencies.ts'

/** What components add to Vite's config. */
export function configFor(
  options: Options,
  config: UserConfig,
  command: ResolvedConfig['command'],
): UserConfig {
  return {
    environments: { [COMPONENTS_ENVIRONMENT]: environmentFor(config, command) },
    optimizeDeps: command === 'serve' ? islandDependencies(options, config) : undefined,
  }
}

/** Packages are treated as the app's own SSR would treat them. */
function environmentFor(
  { ssr, environments, base }: UserConfig,
  command: ResolvedConfig['command'],
): EnvironmentOptions {
  const { noExternal, external, resolve } = ssr ?? {}
  const isRelative = command === 'build' && (base === '' || base?.startsWith('.'))
  return {
    consumer: 'server',
    resolve: {
      ...environments?.ssr?.resolve,
      ...resolve,
      ...(noExternal && { noExternal }),
      ...(external && { external }),
    },
    // The last pass makes addresses relative, and knows from where.
    define: isRelative ? { 'import.meta.env.BASE_URL': '"/"' } : undefined,
  }
}
