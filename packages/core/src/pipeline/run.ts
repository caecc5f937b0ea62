import { unlessStalled } from '../base/deadline.ts'
import { messageOf, PagewrightError } from '../errors/error.ts'
import type { Pipeline } from './instance.ts'
import type { Files, Plugin, PluginList } from './types.ts'

export function flattenPlugins(plugins: PluginList): Plugin[] {
  return Array.isArray(plugins) ? plugins.flatMap(flattenPlugins) : [plugins as Plugin]
}

export async function runPlugins(
  plugins: PluginList,
  files: Files,
  pipeline: Pipeline,
): Promise<void> {
  for (const [index, plugin] of flattenPlugins(plugins).entries()) {
    await runPlugin(plugin, files, pipeline, describePlugin(plugin, `number ${index + 1}`))
  }
}

/** The same plugin, with faults that say which plugin it was. */
export function namePlugin(plugin: Plugin, name: string): Plugin {
  return async (files, pipeline) => {
    try {
      await runPlugin(plugin, files, pipeline, name)
    } catch (cause) {
      if (cause instanceof PagewrightError) throw cause
      throw new PagewrightError('plugin_failed', `The plugin ${name} failed: ${messageOf(cause)}`, {
        hint: "Check the plugin's options, and its place in the order.",
        cause,
      })
    }
  }
}

export function describePlugin(plugin: Plugin, position: string): string {
  return plugin?.name ? `"${plugin.name}" (${position})` : position
}

async function runPlugin(
  plugin: Plugin,
  files: Files,
  pipeline: Pipeline,
  name: string,
): Promise<void> {
  if (typeof plugin !== 'function') {
    throw new PagewrightError('plugin_failed', `The plugin ${name} is not a function.`, {
      hint: 'A plugin is a function of (files, pipeline). Most packages export one that returns it.',
    })
  }
  const finished = new Promise<void>((resolve, reject) => {
    const done = (error?: unknown): void => (error ? reject(error) : resolve())
    const result = plugin.call(pipeline, files, pipeline, done)
    const settled = isGenerator(result) ? drive(result) : Promise.resolve(result)
    const waitsForDone = plugin.length > 2 && !isGenerator(result)
    settled.then((value) => waitsForDone || done(value instanceof Error && value), reject)
  })
  await unlessStalled(finished, () => {
    const hint = 'A plugin with three parameters must call the third, done().'
    return new PagewrightError('plugin_failed', `The plugin ${name} never finished.`, { hint })
  })
}

function isGenerator(value: unknown): value is Generator {
  return Object.prototype.toString.call(value) === '[object Generator]'
}

/** Older plugins are generators that yield what they wait for, in the manner of `co`. */
async function drive(generator: Generator): Promise<unknown> {
  let step = generator.next()
  while (!step.done) {
    step = await settle(step.value).then(
      (value) => generator.next(value),
      (error) => generator.throw(error),
    )
  }
  return step.value
}

async function settle(yielded: unknown): Promise<unknown> {
  if (Array.isArray(yielded)) return Promise.all(yielded.map(settle))
  if (isGenerator(yielded)) return drive(yielded)
  if (typeof yielded !== 'function') return yielded
  return new Promise((resolve, reject) => {
    yielded((error: unknown, value: unknown) => (error ? reject(error) : resolve(value)))
  })
}
