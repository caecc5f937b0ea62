import { relative, resolve } from 'node:path'
import { toPosix } from '@pagewright/base/paths'
import { isPlainObject } from '@pagewright/base/values'
import { Folder, languageOf } from '@pagewright/core/parts'
import { type Options, Registry } from '@pagewright/site'
import type { EnvironmentOptions, Plugin, ResolvedConfig, UserConfig } from 'vite'
import { COMPONENTS_ENVIRONMENT } from '../session/session-components.ts'
import { frameworkOf, RUNTIMES } from './entry-modules.ts'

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

/** Vite would find the packages of islands late, and reload the page. */
function islandDependencies(options: Options, config: UserConfig): UserConfig['optimizeDeps'] {
  const root = resolve(config.root ?? '')
  const names = new Set<string>()
  for (const folder of [options.layouts ?? 'layouts', options.content ?? 'content']) {
    for (const [name, source] of new Folder(resolve(root, folder), { ignore: options.ignore })
      .files) {
      const text = languageOf(name) ? source.bytes().toString() : ''
      for (const [tag] of text.includes('client:')
        ? text.matchAll(/(?<=<)[A-Z]\w*(?=\s[^<]*client:)/g)
        : []) {
        names.add(tag)
      }
    }
  }
  const plugins = ([config.plugins] as unknown[])
    .flat(9)
    .filter((plugin) => isPlainObject(plugin)) as unknown as Plugin[]
  const files = new Registry(options.components!, root).all
    .filter(({ name }) => names.has(name))
    .map(({ file }) => file)
  return {
    entries: files.map((file) => toPosix(relative(root, file))),
    include: [...new Set(files.flatMap((file) => RUNTIMES[frameworkOf(file, plugins)]))],
  }
}
