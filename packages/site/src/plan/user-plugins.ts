import { messageOf, PagewrightError, placeInStack } from '@pagewright/base/errors'
import type { Pipeline, Plugin } from '@pagewright/core/parts'
import type { Site } from '../render/site.ts'

/** The steps after a failed one still run, so that dev knows at which addresses to show the fault. */
export async function runSteps(
  { host, outputs, report }: Pick<Site, 'host' | 'outputs' | 'report'>,
  pipeline: Pipeline,
  steps: Plugin[],
): Promise<void> {
  function fail(step: Plugin, cause: unknown): void {
    if (report.fatal) return
    // One that is not ours came from a function in the options, such as a `filter` or a `sortBy`.
    report.fatal =
      cause instanceof PagewrightError
        ? cause
        : new PagewrightError(
            'plugin_failed',
            `The step "${step.name}" failed: ${messageOf(cause)}`,
            {
              ...placeInStack(cause, host.root),
              hint: 'Check the functions that the options give to it.',
              cause,
            },
          )
    report.faults.add(report.fatal)
  }
  const guard =
    (step: Plugin): Plugin =>
    async (files) => {
      try {
        await step(files, pipeline, () => {})
      } catch (cause) {
        fail(step, cause)
      }
    }
  await pipeline.run(outputs.files, steps.map(guard))
}
