import type { ResolvedConfig } from 'vite'
import { count } from '../terminal/messages.ts'

const QUIET_MILLISECONDS = 1000
const INTERVAL_MILLISECONDS = 100

export interface Progress {
  update(verb: string, done: number): void
  clear(): void
}

/** One line that overwrites itself, on a terminal only, and only once the work has proved long. */
export function createProgress(config: ResolvedConfig): Progress {
  const isWanted = process.stdout.isTTY && !process.env.CI && (config.logLevel ?? 'info') === 'info'
  let next = performance.now() + QUIET_MILLISECONDS
  let isShown = false
  return {
    update(verb, done) {
      if (!isWanted || performance.now() < next) return
      next = performance.now() + INTERVAL_MILLISECONDS
      isShown = true
      process.stdout.write(`\r\x1B[Kpagewright: ${verb} ${count(done, 'file')}...`)
    },
    clear() {
      if (isShown) process.stdout.write('\r\x1B[K')
      isShown = false
    },
  }
}
