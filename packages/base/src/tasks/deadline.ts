const stalled = new Set<() => void>()

function failStalled(): void {
  for (const fail of stalled) fail()
}

/**
 * Rejects with `fault()` if `work` cannot end: the time is up, or Node has nothing left to run,
 * in which case it would otherwise exit without a word.
 */
export async function unlessStalled<Value>(
  work: Promise<Value>,
  fault: () => Error,
  milliseconds?: number,
): Promise<Value> {
  let fail!: () => void
  const failure = new Promise<never>((_, reject) => (fail = () => reject(fault())))
  const timer = milliseconds === undefined ? undefined : setTimeout(fail, milliseconds).unref()
  if (stalled.size === 0) process.on('beforeExit', failStalled)
  stalled.add(fail)
  try {
    return await Promise.race([work, failure])
  } finally {
    clearTimeout(timer)
    stalled.delete(fail)
    if (stalled.size === 0) process.off('beforeExit', failStalled)
  }
}
