import { availableParallelism } from 'node:os'
import { Worker } from 'node:worker_threads'
import type { MaybePromise } from '../base/maybe-promise.ts'
import { requireNow } from '../base/require.ts'
import type { Document } from '../source/document.ts'
import type { Rendered } from './types.ts'

const BATCH_SIZE = 50

type Results = (Rendered | undefined)[]

interface Batch {
  texts: string[]
  results?: MaybePromise<Results>
}

/**
 * Renders plain Markdown on a second thread, while the main one is still reading files. Whatever
 * it gives nothing for, because it has failed or the text needs more, is rendered as usual.
 */
export class RenderAhead {
  readonly #worker: Worker
  readonly #places = new Map<Document, { batch: Batch; index: number }>()
  readonly #waiting: ((results: Results) => void)[] = []
  #open: Batch = { texts: [] }
  #hasEnded = false

  /** Nothing with one core, where threads are forbidden, or if the package runs from its source. */
  static start(): RenderAhead | undefined {
    try {
      return availableParallelism() > 1
        ? new RenderAhead(requireNow.resolve('#markdown-thread'))
        : undefined
    } catch {
      return undefined
    }
  }

  private constructor(entry: string) {
    this.#worker = new Worker(entry, { execArgv: [] })
    this.#worker
      .on('message', (results: Results) => this.#waiting.shift()?.(results))
      .on('error', () => {})
    this.#worker.on('exit', () => {
      this.#hasEnded = true
      for (const resolve of this.#waiting.splice(0)) resolve([])
    })
  }

  add(document: Document): void {
    const batch = this.#open
    this.#places.set(document, { batch, index: batch.texts.push(document.body) - 1 })
    if (batch.texts.length === BATCH_SIZE) this.#send()
  }

  take(document: Document): MaybePromise<Rendered | undefined> {
    const place = this.#places.get(document)
    if (!place) return undefined
    if (this.#open.texts.length > 0) this.#send()
    const results = place.batch.results!
    return results instanceof Promise
      ? results.then((all) => all[place.index])
      : results[place.index]
  }

  stop(): void {
    this.#places.clear()
    void this.#worker.terminate()
  }

  #send(): void {
    const batch = this.#open
    this.#open = { texts: [] }
    if (this.#hasEnded) return void (batch.results = [])
    this.#worker.postMessage(batch.texts)
    batch.results = new Promise<Results>((resolve) =>
      this.#waiting.push((results) => resolve((batch.results = results))),
    )
  }
}
