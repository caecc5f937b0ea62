import { displayPath, PagewrightError } from '@pagewright/base/errors'
import type { Files } from '@pagewright/core/parts'
import { loadPipeline } from './config.ts'
import { printFailure } from './print.ts'

export interface BuildOptions {
  config?: string
  /** Each as `NAME=value`. */
  env: string[]
  debug?: string
  dryRun?: boolean
  watch?: boolean
}

export async function build({ config, env, debug, dryRun, watch }: BuildOptions): Promise<void> {
  const variables = Object.fromEntries(env.map(parseAssignment))
  // Before the config loads, since that may read them.
  Object.assign(process.env, variables)
  const pipeline = await loadPipeline(config)
  pipeline.env({ ...variables, CLI: true, ...(debug && { DEBUG: debug }) })
  if (watch && !pipeline.watch()) pipeline.watch([pipeline.source(), pipeline.path('layouts')])

  function report(files: Files): void {
    const { length } = Object.keys(files)
    const made = `${length} file${length === 1 ? '' : 's'}`
    console.log(
      dryRun
        ? `Processed ${made} and wrote nothing.`
        : `Built ${made} to ${displayPath(pipeline.destination(), process.cwd())}.`,
    )
  }
  if (!pipeline.watch()) return report(await (dryRun ? pipeline.process() : pipeline.build()))

  const callback = (error: Error | null, files: Files): void =>
    error ? printFailure(error) : report(files)
  if (dryRun) pipeline.process(callback)
  else pipeline.build(callback)
}

function parseAssignment(word: string): [string, string] {
  const [, name, value] = /^([^=]+)=([^]*)$/.exec(word) ?? []
  if (name) return [name, value!]
  throw new PagewrightError('invalid_option', `--env ${word} gives no value.`, {
    hint: `Write --env ${word}=value.`,
  })
}
