import { availableParallelism } from 'node:os'
import { HelperThread, type MaybePromise, requireNow } from '@pagewright/base/tasks'
import type { HighlightOptions } from '../markdown-types.ts'
import { BlockHighlighter, type CodeBlock } from './shiki.ts'

/** A thread takes about as long to load Shiki and a grammar as to highlight this many blocks. */
const BLOCKS_FOR_A_THREAD = 300
const BATCH_SIZE = 25

interface BlockJob {
  block: CodeBlock
  resolve(html: MaybePromise<string>): void
}

/** Highlights a few blocks on this thread, and shares many among the other cores. */
export class BlockQueue {
  readonly #options: HighlightOptions
  readonly #here: BlockHighlighter
  readonly #waiting: BlockJob[] = []
  #threads = 0
  #maxThreads = availableParallelism() - 1

  constructor(options: HighlightOptions) {
    this.#options = options
    this.#here = new BlockHighlighter(options)
  }

  highlight(block: CodeBlock): Promise<string> {
    return new Promise((resolve) => {
      const count = this.#waiting.push({ block, resolve })
      if (count === 1) {
        setImmediate(() => this.#threads === 0 && this.#finish(this.#waiting.splice(0)))
      }
      const isWorthIt = count > 2 * BATCH_SIZE + BLOCKS_FOR_A_THREAD * this.#threads
      if (isWorthIt && this.#threads < this.#maxThreads) void this.#workOnThread()
    })
  }

  /** What no thread gave is done here, which is also where a fault is explained. */
  #finish(jobs: BlockJob[], results?: string[]): void {
    for (const [index, { block, resolve }] of jobs.entries()) {
      resolve(results?.[index] ?? this.#here.highlight(block))
    }
  }

  async #workOnThread(): Promise<void> {
    let thread: HelperThread<CodeBlock[], string[]>
    try {
      thread = new HelperThread({ file: requireNow.resolve('#highlight-thread') }, this.#options)
    } catch {
      // The options hold functions, threads are forbidden, or the package runs from its source.
      this.#maxThreads = 0
      return
    }
    this.#threads++
    const feed = async (): Promise<void> => {
      while (this.#waiting.length > 0) {
        const jobs = this.#waiting.splice(0, BATCH_SIZE)
        this.#finish(jobs, await thread.ask(jobs.map(({ block }) => block)))
      }
    }
    // Two at a time, so that the thread never waits for this one.
    do await Promise.all([feed(), feed()])
    while (this.#waiting.length > 0)
    this.#threads--
    await thread.stop()
  }
}
