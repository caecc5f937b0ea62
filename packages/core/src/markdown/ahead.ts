import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads'
import { requireNow } from '../base/require.ts'
import type { Document } from '../source/document.ts'
import type { Rendered } from './types.ts'

const BATCH_SIZE = 50

/**
 * Renders plain Markdown on a second thread, while the main one is still reading files. Nobody
 * waits for it: what it has not finished by the time that it is needed is rendered as usual.
 */
export class RenderAhead {
  readonly #worker: Worker
  readonly #channel = new MessageChannel()
  readonly #batches: Document[][] = [[]]
  readonly #results = new Map<Document, Rendered | undefined>()

  /** Nothing where threads are not to be had, or the package is run from its TypeScript. */
  static start(): RenderAhead | undefined {
    try {
      return new RenderAhead(requireNow.resolve('#markdown-thread'))
    } catch {
      return undefined
    }
  }

  private constructor(entry: string) {
    const port = this.#channel.port2
    this.#worker = new Worker(entry, { workerData: port, transferList: [port], execArgv: [] })
    this.#worker.on('error', () => {}).unref()
  }

  add(document: Document): void {
    const batch = this.#batches.at(-1)!
    if (batch.push(document) < BATCH_SIZE) return
    this.#channel.port1.postMessage([this.#batches.length - 1, batch.map(({ body }) => body)])
    this.#batches.push([])
  }

  take(document: Document): Rendered | undefined {
    for (
      let next;
      !this.#results.has(document) && (next = receiveMessageOnPort(this.#channel.port1));
    ) {
      const [id, results] = next.message as [number, (Rendered | undefined)[]]
      for (const [index, source] of this.#batches[id]!.entries())
        this.#results.set(source, results[index])
    }
    return this.#results.get(document)
  }

  stop(): void {
    this.#channel.port1.close()
    void this.#worker.terminate()
  }
}
