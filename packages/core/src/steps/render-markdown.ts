import { PagewrightError } from '@pagewright/base/errors'
import { mapConcurrently } from '@pagewright/base/tasks'
import type { MarkdownEngine } from '../markdown/engine.ts'
import type { Rendered } from '../markdown/markdown-types.ts'
import { type File, setContents, textOf } from '../pipeline/files.ts'
import type { Document } from '../source/document.ts'

interface Listener<Item> {
  onRendered(item: Item, rendered: Rendered, markdown: string): void
  onFault(item: Item, fault: PagewrightError): void
}

/** Replaces the contents of each file with its HTML, for the plugin and for a site. */
export async function renderMarkdown<Item extends { file: File; document: Document }>(
  engine: Pick<MarkdownEngine, 'render' | 'concurrency'>,
  sources: Item[],
  { onRendered, onFault }: Listener<Item>,
): Promise<void> {
  await mapConcurrently(sources, engine.concurrency, (item) => {
    const { file, document } = item
    const markdown = textOf(file)
    const keep = (rendered: Rendered): void => {
      setContents(file, rendered.html)
      onRendered(item, rendered, markdown)
    }
    const fail = (fault: unknown): void => {
      if (!(fault instanceof PagewrightError)) throw fault
      onFault(item, fault)
    }
    try {
      const result = engine.render(markdown, document)
      return result instanceof Promise ? result.then(keep, fail) : keep(result)
    } catch (fault) {
      return fail(fault)
    }
  })
}
