import type { MaybePromise } from './maybe-promise.ts'

/** The result of a library that calls back: as it is if that happens at once, else as a promise. */
export function fromCallback<Value>(
  start: (done: (error: unknown, value?: Value) => void) => void,
): MaybePromise<Value> {
  let outcome: { error: unknown; value?: Value } | undefined
  let notify: (() => void) | undefined
  const finish = (): Value => {
    if (outcome!.error) throw outcome!.error
    return outcome!.value!
  }
  start((error, value) => {
    outcome ??= { error, value }
    notify?.()
  })
  return outcome ? finish() : new Promise<void>((resolve) => (notify = resolve)).then(finish)
}
