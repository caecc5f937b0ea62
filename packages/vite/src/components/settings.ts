import { isAbsolute, relative, resolve } from 'node:path'
import { toPosix } from '@pagewright/base/paths'
import { isPlainObject, toList } from '@pagewright/base/values'
import { Folder, isComponentLayout, languageOf } from '@pagewright/core/parts'
import { areParts, fromRoot, islandNamesIn, type Options, Registry } from '@pagewright/site'
import type { EnvironmentOptions, Plugin, ResolvedConfig, UserConfig } from 'vite'
import { COMPONENTS_ENVIRONMENT } from '../session/session-components.ts'
import {
  defaultFrameworkOf,
  FRAMEWORK_FACTS,
  frameworksWithPlugins,
  manifestOf,
  packageOf,
} from './frameworks.ts'
import { listExports } from './list-exports.ts'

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
    const { files } = new Folder(resolve(root, folder), { ignore: options.ignore })
    for (const [name, source] of files) {
      const text = languageOf(name) || isComponentLayout(name) ? source.bytes().toString() : ''
      const tags = text.includes('client:')
        ? text.match(/(?<=<)[A-Z]\w*(?=[\s.][^<]*client:)/g)
        : []
      for (const tag of [...(tags ?? []), ...islandNamesIn(text)]) names.add(tag)
    }
  }
  const registry = new Registry(options.components ?? [], root, listExports)
  const roots = [...names].flatMap((name) => registry.filesMentioning(name))
  if (roots.length === 0) return undefined

  const parts = registry.files.filter((file) => roots.some((module) => areParts(module, file)))
  const providers = toList(options.providers).map((path) => resolve(root, fromRoot(path, root)))
  const plugins = ([config.plugins] as unknown[])
    .flat(9)
    .filter(isPlainObject) as unknown as Plugin[]
  const frameworks = [
    ...frameworksWithPlugins(plugins),
    ...parts.map((file) => defaultFrameworkOf(file, plugins)),
  ]
  return {
    entries: [...parts, ...providers].map((file) => toPosix(relative(root, file))),
    include: [
      ...new Set(frameworks.flatMap((framework) => FRAMEWORK_FACTS[framework].client)),
      ...roots.filter((module) => !isAbsolute(module)),
    ].filter((name) => manifestOf(packageOf(name) ?? name, root)),
  }
}
