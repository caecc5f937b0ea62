import { toList } from '@pagewright/base/values'
import type { Component } from '@pagewright/site'
import {
  BuildEnvironment,
  createBuilder,
  createLogger,
  type Plugin,
  type ResolvedConfig,
  type Rollup,
} from 'vite'
import { COMPONENTS_ENVIRONMENT } from '../session/session-components.ts'
import { entryId } from './entry-modules.ts'

/** They would take this build for the site's own, and write, upload or report it. */
const FOR_THE_SITE =
  /^(?:pagewright:(?:assets|inline|pages|parts)|vite:(?:legacy|reporter|prepare-out-dir|manifest|ssr-manifest|license)|(?:native|builtin):(?:vite-)?(?:reporter|manifest))/

/**
 * Compiles components for Node, in memory. It uses the plugins of the running build: evaluating
 * the config again would be slower, and would spoil the state of plugins that were given inline.
 */
export async function buildForServer(
  config: ResolvedConfig,
  components: Component[],
  outDir: string,
): Promise<Rollup.RollupOutput['output']> {
  const { build: client } = config.environments.client!
  const options = config.environments[COMPONENTS_ENVIRONMENT]!
  const bundling = {
    input: Object.fromEntries(components.map(({ name }) => [name, entryId('server', name)])),
    preserveEntrySignatures: 'strict' as const,
    onwarn: () => {},
    output: {
      entryFileNames: '[name]-[hash].mjs',
      chunkFileNames: '[name]-[hash].mjs',
      // So that an image gets the name that it has in the app.
      assetFileNames:
        toList(client.rollupOptions.output)[0]?.assetFileNames ??
        `${client.assetsDir || '.'}/[name]-[hash][extname]`.replace(/^\.\//, ''),
    },
  }
  options.build = {
    ...options.build,
    rollupOptions: bundling,
    rolldownOptions: bundling,
    outDir,
    ssr: true,
    lib: false,
    write: false,
    watch: null,
    minify: false,
    sourcemap: 'hidden',
    manifest: false,
    ssrManifest: false,
    emitAssets: true,
    cssCodeSplit: true,
    cssMinify: client.cssMinify,
    cssTarget: client.cssTarget,
  }
  const environment = new BuildEnvironment(COMPONENTS_ENVIRONMENT, config)
  options.plugins = await pluginsFor(environment)
  Object.assign(environment, { logger: createLogger('silent') })
  await environment.init()
  // Only a builder can run an environment, and any builder will do.
  const builder = await createBuilder(
    { configFile: false, envDir: false, logLevel: 'silent', root: config.root },
    true,
  )
  return ((await builder.build(environment)) as Rollup.RollupOutput).output
}

async function pluginsFor(environment: BuildEnvironment): Promise<Plugin[]> {
  const plugins: Plugin[] = []
  for (const plugin of environment.getTopLevelConfig().plugins) {
    if (FOR_THE_SITE.test(plugin.name)) continue
    const applied = (await plugin.applyToEnvironment?.(environment)) ?? !plugin.applyToEnvironment
    const found = applied === true ? [plugin] : await Promise.all([applied].flat(5))
    plugins.push(...(found.flat(5).filter(Boolean) as Plugin[]).map(withoutOutputHooks))
  }
  return plugins.filter(({ name }) => !FOR_THE_SITE.test(name))
}

function withoutOutputHooks(plugin: Plugin): Plugin {
  const { writeBundle, closeBundle, generateBundle, ...rest } = plugin
  if (!writeBundle && !closeBundle && !generateBundle) return plugin
  return plugin.name.startsWith('vite:') ? { ...rest, generateBundle } : rest
}
