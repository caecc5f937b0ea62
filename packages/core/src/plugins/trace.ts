import type { Pipeline } from '../pipeline/instance.ts'

/** What a named plugin prints under `--debug`. It loads nothing unless debugging is on. */
export function tracer(
  pipeline: Pipeline,
  plugin: string,
): (format: string, ...values: unknown[]) => void {
  const isOn = pipeline.env('DEBUG') ?? process.env.DEBUG
  return isOn ? pipeline.debug(`pagewright/${plugin}`) : () => {}
}
