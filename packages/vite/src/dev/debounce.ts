export interface Debounced {
  (): void
  /** Cancels the waiting call, and all later ones. */
  stop(): void
}

export function debounce(milliseconds: number, task: () => unknown): Debounced {
  let timer: NodeJS.Timeout | undefined
  let isStopped = false
  const schedule = (): void => {
    clearTimeout(timer)
    if (!isStopped) timer = setTimeout(task, milliseconds).unref()
  }
  return Object.assign(schedule, {
    stop(): void {
      isStopped = true
      clearTimeout(timer)
    },
  })
}
