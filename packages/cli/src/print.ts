import { describeError, messageOf, PagewrightError } from '@pagewright/base/errors'

/** A stack trace is for our own bugs, and for those who ask with `--debug`. */
export function printFailure(error: unknown): void {
  if (!(error instanceof PagewrightError)) {
    return console.error(error instanceof Error ? error.stack : messageOf(error))
  }
  console.error(describeError(error, process.cwd()))
  if (error.cause && process.argv.some((word) => word.startsWith('--debug'))) {
    console.error(error.cause)
  }
}
