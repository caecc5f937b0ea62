import { copyData } from '@pagewright/base/values'
import { type File, type Plugin, renderMarkdown } from '@pagewright/core/parts'
import { pageOf } from '../model/page.ts'
import type { Site } from '../render/site.ts'
import { mayReadBodies } from './body-readers.ts'

type Rendering = Pick<Site, 'options' | 'host' | 'markdown' | 'catalog' | 'report'>

/**
 * Renders the Markdown that is no template. Highlighting takes longer than all the rest, so where
 * only pages will read a body, they are left to wait for it: a build makes the first while the
 * last are being highlighted, and dev highlights only what is asked for.
 */
export function renderEntries(site: Rendering): Plugin {
  const { options, host, markdown, catalog, report } = site

  function highlightLater(file: File, text: string): void {
    const page = pageOf(file)!
    page.highlighted = () => markdown.render(text, page.document)
    // If that fails, the page will say so.
    if (!host.isDev) Promise.resolve(page.highlighted()).catch(() => {})
  }

  return function renderEntries() {
    // An asynchronous filter reads a body where nothing can run it again.
    const mayPutOff = !options.nunjucks?.configure && !mayReadBodies(site)
    const render = (mayPutOff && markdown.renderUnhighlighted) || markdown.render
    const sources = catalog.entries.flatMap((file) => {
      const { isMarkdown, isTemplate, document } = pageOf(file)!
      return isMarkdown && !isTemplate ? { file, document } : []
    })
    return renderMarkdown({ render, concurrency: markdown.concurrency }, sources, {
      onFault: (entry, fault) => report.failEntry(entry, fault),
      onRendered(entry, headings, text) {
        pageOf(entry)!.headings = headings
        // Plugins run before entries have their computed fields, and may want these.
        if (options.plugins) entry.headings ??= copyData(headings)
        if (render !== markdown.render) highlightLater(entry, text)
      },
    })
  }
}
