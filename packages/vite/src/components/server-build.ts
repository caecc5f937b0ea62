import { digest, toList } from '@pagewright/base/values'
import {
  BuildEnvironment,
  createBuilder,
  createLogger,
  type Plugin,
  type ResolvedConfig,
  type Rollup,
} from 'vite'
import { COMPONENTS_ENVIRONMENT } from '../session/session-components.ts'
import { moduleUrlPlugin } from './module-url.ts'

/** These plugins would take this build for the site's own, and write, upload or report it. */
const FOR_THE_SITE =
  /^(?:pagewright:(?:assets|inline|pages|parts)|vite:(?:legacy|reporter|prepare-out-dir|manifest|ssr-manifest|license)|(?:native|builtin):(?:vite-)?(?:reporter|manifest))/

export interface ServerBuild {
  outputs: Rollup.RollupOutput['output']
  /** The ids that each module imports. */
  graph: Map<string, readonly string[]>
}

/**
 * Compiles components for Node, in memory. It uses the plugins of the running build: evaluating
 * the config again would be slower, and would spoil the state of plugins that were given inline.
 */
export async function buildForServer(
  config: ResolvedConfig,
  entries: (readonly [name: string, id: string])[],
  outDir: string,
  bundledPackages: string[],
): Promise<ServerBuild> {
  const { build: client } = config.environments.client!
  const options = config.environments[COMPONENTS_ENVIRONMENT]!
  const input: Record<string, string> = {}
  for (const [name, id] of entries) {
    input[Object.hasOwn(input, name) ? `${name}-${digest(id, 6)}` : name] = id
  }
  const bundling = {
    input,
    preserveEntrySignatures: 'strict' as const,
    onwarn: () => {},
    output: {
      entryFileNames: '[name]-[hash].mjs',
      chunkFileNames: '[name]-[hash].mjs',
      // So that an image gets the name that it has in the app.
      assetFileNames: withHash(
        toList(client.rollupOptions.output)[0]?.assetFileNames ??
          `${client.assetsDir || '.'}/[name]-[hash][extname]`.replace(/^\.\//, ''),
      ),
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
  const { noExternal } = options.resolve
  if (noExternal !== true) {
    options.resolve.noExternal = [...new Set([...toList(noExternal), ...bundledPackages])]
  }
  const graph: ServerBuild['graph'] = new Map()
  const recorder: Plugin = {
    name: 'pagewright:graph',
    moduleParsed: ({ id, importedIds }) => void graph.set(id, importedIds),
  }
  const environment = new BuildEnvironment(COMPONENTS_ENVIRONMENT, config)
  options.plugins = [...(await pluginsFor(environment)), moduleUrlPlugin(), recorder]
  Object.assign(environment, { logger: createLogger('silent') })
  await environment.init()
  // Only a builder can run an environment, and any builder will do.
  const builder = await createBuilder(
    { configFile: false, envDir: false, logLevel: 'silent', root: config.root },
    true,
  )
  return { outputs: ((await builder.build(environment)) as Rollup.RollupOutput).output, graph }
}

type AssetNames = NonNullable<Rollup.OutputOptions['assetFileNames']>

/** Two builds cannot see each other's names, so only a hash keeps one `logo.svg` from replacing another. */
function withHash(names: AssetNames): AssetNames {
  const add = (name: string): string =>
    name.includes('[hash') ? name : name.replace(/(?:\[extname\]|\.\[ext\]|\.\w+)?$/, '-[hash]$&')
  return typeof names === 'string' ? add(names) : (asset) => add(names(asset))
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
