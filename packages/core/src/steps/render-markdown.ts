import { FaultList, type PagewrightError } from '@pagewright/base/errors'
import type { Heading } from '@pagewright/base/html'
import { andThen, mapConcurrently } from '@pagewright/base/tasks'
import type { MarkdownEngine } from '../markdown/engine.ts'
import { type File, setContents, textOf } from '../pipeline/files.ts'
import type { Document } from '../source/document.ts'

interface Listener {
  onRendered(file: File, headings: Heading[]): void
  onFault(file: File, fault: PagewrightError): void
}

/** Replaces the contents of each file with its HTML, for the plugin and for a site. */
export async function renderMarkdown(
  engine: MarkdownEngine,
  sources: { file: File; document: Document }[],
  { onRendered, onFault }: Listener,
): Promise<void> {
  await mapConcurrently(sources, engine.concurrency, ({ file, document }) => {
    const faults = new FaultList()
    return andThen(
      faults.attempt(() => engine.render(textOf(file), document)),
      (rendered) => {
        if (!rendered) return onFault(file, faults.all[0]!)
        setContents(file, rendered.html)
        onRendered(file, rendered.headings)
      },
    )
  })
}
