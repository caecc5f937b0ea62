import { PagewrightError } from '@pagewright/base/errors'
import type { Heading } from '@pagewright/base/html'
import { mapConcurrently } from '@pagewright/base/tasks'
import type { MarkdownEngine } from '../markdown/engine.ts'
import type { Rendered } from '../markdown/markdown-types.ts'
import { type File, setContents, textOf } from '../pipeline/files.ts'
import type { Document } from '../source/document.ts'

interface Listener {
  onRendered(file: File, headings: Heading[], markdown: string): void
  onFault(file: File, fault: PagewrightError): void
}

/** Replaces the contents of each file with its HTML, for the plugin and for a site. */
export async function renderMarkdown(
  engine: Pick<MarkdownEngine, 'render' | 'concurrency'>,
  sources: { file: File; document: Document }[],
  { onRendered, onFault }: Listener,
): Promise<void> {
  await mapConcurrently(sources, engine.concurrency, ({ file, document }) => {
    const markdown = textOf(file)
    const keep = ({ html, headings }: Rendered): void => {
      setContents(file, html)
      onRendered(file, headings, markdown)
    }
    const fail = (fault: unknown): void => {
      if (!(fault instanceof PagewrightError)) throw fault
      onFault(file, fault)
    }
    try {
      const result = engine.render(markdown, document)
      return result instanceof Promise ? result.then(keep, fail) : keep(result)
    } catch (fault) {
      return fail(fault)
    }
  })
}
