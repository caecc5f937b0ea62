export interface Debounced {
  (): void
  /** Cancels the waiting call, and all later ones. */
  stop(): void
}

/** Events may never pause: on Windows, the handle of a deleted folder fires until it is closed. */
const LONGEST_WAITS = 8

export function debounce(milliseconds: number, task: () => unknown): Debounced {
  let deadline = Infinity
  const run = (): unknown => {
    deadline = Infinity
    return task()
  }
  let timer: NodeJS.Timeout | undefined
  let isStopped = false
  const schedule = (): void => {
    const now = performance.now()
    // The timer stands once it is the last, or a stream of events could still starve it.
    if (now + milliseconds > deadline) return
    clearTimeout(timer)
    deadline = Math.min(deadline, now + milliseconds * LONGEST_WAITS)
    if (!isStopped) timer = setTimeout(run, milliseconds).unref()
  }
  return Object.assign(schedule, {
    stop(): void {
      isStopped = true
      clearTimeout(timer)
    },
  })
}
