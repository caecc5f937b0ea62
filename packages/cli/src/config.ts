import fs from 'node:fs'
import { dirname, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import {
  checkKeys,
  locateError,
  messageOf,
  PagewrightError,
  placeInStack,
} from '@pagewright/base/errors'
import { isPlainObject } from '@pagewright/base/values'
import { namePlugins, Pipeline, type Plugin, SourceFile } from '@pagewright/core/parts'

const DEFAULT_NAMES = ['pagewright.json', 'metalsmith.json', 'pagewright.js', 'metalsmith.js']
const SETTINGS = [
  'source',
  'destination',
  'clean',
  'concurrency',
  'frontmatter',
  'ignore',
  'statik',
  'metadata',
  'watch',
] as const
/** A config names one of our own plugins as `pagewright/markdown`, or `pagewright/default-values`. */
const OWN_PLUGIN = /^pagewright\/([\w-]+)$/

/** The pipeline that a config file describes or, if it is a module, exports. */
export async function loadPipeline(given: string | undefined): Promise<Pipeline> {
  const file = (given ? [given] : DEFAULT_NAMES)
    .map((name) => resolve(name))
    .find((path) => fs.existsSync(path))
  if (!file) {
    throw new PagewrightError(
      'invalid_config',
      given
        ? `There is no config file ${given}.`
        : 'There is no pagewright.json or metalsmith.json here.',
      {
        hint: 'Name the file with --config. A site that uses the Vite plugin is built with `vite build`.',
      },
    )
  }
  try {
    const config = await readConfig(file)
    return config instanceof Pipeline
      ? config
      : await configure(new Pipeline(dirname(file)), config)
  } catch (error) {
    throw locateError(error, { file })
  }
}

async function readConfig(file: string): Promise<unknown> {
  if (!/\.[cm]?js$/.test(file)) {
    const { value, warning } = new SourceFile(file).data()
    if (warning) console.warn(warning.format())
    return value
  }
  try {
    return (await import(pathToFileURL(file).href)).default
  } catch (cause) {
    if (cause instanceof PagewrightError) throw cause
    throw new PagewrightError('invalid_config', `Cannot load the config: ${messageOf(cause)}`, {
      ...placeInStack(cause, dirname(file)),
      cause,
    })
  }
}

async function configure(pipeline: Pipeline, config: unknown): Promise<Pipeline> {
  if (!isPlainObject(config)) {
    const hint =
      'It should hold, or export as its default, an object such as { "source": "src", "plugins": [] }.'
    throw new PagewrightError('invalid_config', 'The config is not an object.', { hint })
  }
  try {
    checkKeys(config, [...SETTINGS, 'env', 'plugins', '$schema'])
  } catch (error) {
    // Metalsmith passes over keys that it does not know, so working configs may have some.
    console.warn((error as PagewrightError).format())
  }
  for (const name of SETTINGS) {
    if (config[name] != null) (pipeline[name] as (value: unknown) => void)(config[name])
  }
  for (const [name, value] of Object.entries(config.env ?? {})) {
    if (Object(value) === value) {
      throw new PagewrightError(
        'invalid_config',
        `env.${name} must be text, a number, true or false.`,
      )
    }
    pipeline.env(
      name,
      typeof value === 'string' && value.startsWith('$') ? process.env[value.slice(1)] : value,
    )
  }

  for (const item of [config.plugins ?? []].flat()) {
    if (typeof item === 'function') {
      pipeline.use(namePlugins(item as Plugin, { label: `"${item.name}"` }))
    } else {
      for (const [name, options] of typeof item === 'string'
        ? [[item, true] as const]
        : Object.entries(item ?? {})) {
        pipeline.use(await createPlugin(pipeline, name, options))
      }
    }
  }
  return pipeline
}

async function createPlugin(pipeline: Pipeline, name: string, options: unknown): Promise<Plugin[]> {
  const own = OWN_PLUGIN.exec(name)?.[1]
  const exported = own ? await ownPlugin(own) : await pipeline.imports(name)
  const create =
    typeof exported === 'function'
      ? exported
      : await pipeline.imports(name, 'default').catch(() => undefined)
  if (typeof create !== 'function') {
    const hint = 'It should export a function that takes options and returns the plugin.'
    throw new PagewrightError('invalid_config', `"${name}" is not a plugin.`, { hint })
  }
  try {
    // In a config, `true` means "with the defaults". Published plugins are used to being given it.
    const made: Plugin | Plugin[] = await create(own && options === true ? undefined : options)
    return namePlugins(made, { label: `"${name}"` })
  } catch (cause) {
    if (cause instanceof PagewrightError) throw cause
    throw new PagewrightError(
      'plugin_failed',
      `The plugin "${name}" failed to start: ${messageOf(cause)}`,
      { hint: 'Check its options.', cause },
    )
  }
}

async function ownPlugin(given: string): Promise<unknown> {
  const name = given.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase())
  const { default: _, PagewrightError: __, ...plugins } = await import('@pagewright/core')
  checkKeys({ [name]: true }, Object.keys(plugins), 'pagewright/')
  return plugins[name as keyof typeof plugins]
}
