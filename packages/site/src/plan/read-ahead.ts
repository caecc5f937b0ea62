import { availableParallelism } from 'node:os'
import type { Document } from '@pagewright/core/parts'
import type { SiteState } from '../model/state.ts'

/** With fewer files than this, a thread costs more to start than it saves. */
const FILES_FOR_A_THREAD = 1000

export interface ReadAhead {
  add(document: Document): void
  stop(): void
}

/** Has other threads start on each Markdown file as soon as it is read. */
export function startReadAhead({
  host,
  folders,
  markdown,
}: Pick<SiteState, 'host' | 'folders' | 'markdown'>): ReadAhead {
  // Dev highlights only what is asked for.
  const highlight = host.isDev ? undefined : markdown.highlightAhead
  // Highlighting takes longer, so a single spare core is left to it.
  const isWorthAThread =
    folders.content.files.size >= FILES_FOR_A_THREAD && !(highlight && availableParallelism() <= 2)
  const thread = isWorthAThread ? markdown.startThread() : undefined
  return {
    add(document) {
      thread?.add(document)
      highlight?.(document.body)
    },
    stop: () => thread?.stop(),
  }
}
