import { availableParallelism } from 'node:os'
import type { Document } from '@pagewright/core/parts'
import type { SiteState } from '../model/state.ts'

/** With fewer files than this, a thread costs more to start than it saves. */
const FILES_FOR_A_THREAD = 1000

export interface ReadAhead {
  /** Tells how many texts are about to be added, before the first is. */
  expect(count: number): void
  add(document: Document): void
  stop(): void
}

/** Has other threads start on each Markdown file as soon as it is read. */
export function startReadAhead({
  host,
  markdown,
}: Pick<SiteState, 'host' | 'markdown'>): ReadAhead {
  // Dev highlights only what is asked for.
  const highlight = host.isDev ? undefined : markdown.highlightAhead
  let thread: ReturnType<typeof markdown.startThread>
  return {
    expect(count) {
      // Highlighting takes longer, so a single spare core is left to it.
      const isWorthAThread =
        count >= FILES_FOR_A_THREAD && !(highlight && availableParallelism() <= 2)
      if (isWorthAThread) thread ??= markdown.startThread()
    },
    add(document) {
      thread?.add(document)
      highlight?.(document.body)
    },
    stop: () => thread?.stop(),
  }
}
