import { availableParallelism } from 'node:os'
import { HelperThread, type MaybePromise, requireNow } from '@pagewright/base/tasks'
import type { Document } from '../source/document.ts'
import type { Rendered } from './markdown-types.ts'
import type { NativeOptions } from './native.ts'

const BATCH_SIZE = 50

export interface ThreadSettings {
  native: NativeOptions
  headingIds?: 'github' | 'vitepress'
}

/** The Markdown to render for a document, or nothing if the thread cannot render it. */
type TextSource = (document: Document) => string | undefined
type Results = (Rendered | undefined)[]

interface Batch {
  texts: string[]
  results?: MaybePromise<Results>
}

/**
 * Renders plain Markdown on a second thread, while the main one is still reading files. Whatever
 * it gives nothing for, because it has failed or the text needs more, is rendered as usual.
 */
export class MarkdownThread {
  readonly #thread: HelperThread<string[], Results>
  readonly #places = new Map<Document, { batch: Batch; index: number }>()
  readonly #textOf: TextSource
  #open: Batch = { texts: [] }

  /** Nothing with one core, where threads are forbidden, or if the package runs from its source. */
  static start(settings: ThreadSettings, textOf: TextSource): MarkdownThread | undefined {
    try {
      return availableParallelism() > 1
        ? new MarkdownThread(requireNow.resolve('#markdown-thread'), settings, textOf)
        : undefined
    } catch {
      return undefined
    }
  }

  private constructor(entry: string, settings: ThreadSettings, textOf: TextSource) {
    this.#textOf = textOf
    this.#thread = new HelperThread({ file: entry }, settings)
  }

  add(document: Document): void {
    const text = this.#textOf(document)
    if (text === undefined) return
    const batch = this.#open
    this.#places.set(document, { batch, index: batch.texts.push(text) - 1 })
    if (batch.texts.length === BATCH_SIZE) this.#send()
  }

  take(markdown: string, document: Document): MaybePromise<Rendered | undefined> {
    const place = this.#places.get(document)
    if (!place || place.batch.texts[place.index] !== markdown) return undefined
    if (this.#open.texts.length > 0) this.#send()
    const results = place.batch.results!
    return results instanceof Promise
      ? results.then((all) => all[place.index])
      : results[place.index]
  }

  stop(): void {
    this.#places.clear()
    void this.#thread.stop()
  }

  #send(): void {
    const batch = this.#open
    this.#open = { texts: [] }
    batch.results = this.#thread.ask(batch.texts).then((results = []) => (batch.results = results))
  }
}
