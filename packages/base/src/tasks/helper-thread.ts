import { Worker } from 'node:worker_threads'

/** Most of what a thread makes dies young, so room for that spares it much collecting. */
const LIMITS_OF_THREAD = { maxYoungGenerationSizeMb: 48 }

/**
 * A thread that answers each job with one message, in order. If it dies, its jobs give nothing,
 * and the caller does them without it.
 */
export class HelperThread<Job, Reply> {
  readonly #worker: Worker
  readonly #waiting: ((reply?: Reply) => void)[] = []
  #hasEnded = false

  /** Throws where threads are forbidden. */
  constructor(entry: { file: string } | { code: string }, workerData?: unknown) {
    const isCode = 'code' in entry
    this.#worker = new Worker(isCode ? entry.code : entry.file, {
      eval: isCode,
      execArgv: [],
      workerData,
      resourceLimits: LIMITS_OF_THREAD,
    })
      .on('message', (reply: Reply) => this.#waiting.shift()?.(reply))
      .on('error', () => {})
      .on('exit', () => {
        this.#hasEnded = true
        for (const resolve of this.#waiting.splice(0)) resolve()
      })
  }

  ask(job: Job): Promise<Reply | undefined> {
    if (this.#hasEnded) return Promise.resolve(undefined)
    this.#worker.postMessage(job)
    return new Promise((resolve) => this.#waiting.push(resolve))
  }

  async stop(): Promise<void> {
    await this.#worker.terminate()
  }
}
