import { join } from 'node:path'
import { messageOf, PagewrightError } from '@pagewright/base/errors'
import { andThen, CONCURRENCY, isInstalled, type MaybePromise } from '@pagewright/base/tasks'
import { type Document, linesBeforeBody } from '../source/document.ts'
import { CodeHighlighter } from './highlight/highlight.ts'
import { type CodeRange, findCodeIn, hideCode, hideIds, restoreCode } from './literal-code.ts'
import { type CacheSettings, MarkdownRoutes } from './markdown-routes.ts'
import type { MarkdownThread } from './markdown-thread.ts'
import type { HighlightOptions, MarkdownEngineOptions, Render } from './markdown-types.ts'
import { rememberResults } from './memory.ts'

export interface MarkdownEngine {
  /** Renders `markdown`, which is the body of `document` or was made from it. */
  render: Render
  /** The first half of `render`, which leaves code plain. Missing if nothing is highlighted. */
  renderUnhighlighted?: Render
  findCode(markdown: string): CodeRange[]
  /** Runs a template engine over Markdown, which leaves the braces in its code alone. */
  outsideCode(markdown: string, run: (code: string) => MaybePromise<string>): MaybePromise<string>
  /** Starts a thread for documents that will soon be rendered, if their route allows that. */
  startThread(): MarkdownThread | undefined
  /** Starts on the code of a text that is yet to be rendered. Missing if that cannot be foreseen. */
  highlightAhead?: (markdown: string) => void
  /** From now on, a tag whose name has a capital comes out as it went in, whatever the plugins. */
  keepCapitalizedTags(): void
  /** Whether `render` is likely to give a promise. */
  mayWait: boolean
  /** How many texts may wait at once. The user's plugins may open files, where we only queue work. */
  concurrency: number
  /** Saves the caches, and ends threads that have nothing to do. It can still be used. */
  finish(): void
}

export async function createMarkdownEngine(
  options: MarkdownEngineOptions,
  cache?: CacheSettings,
): Promise<MarkdownEngine> {
  const routes = await MarkdownRoutes.create(options, cache)
  const findCode = (markdown: string): CodeRange[] => findCodeIn(markdown, routes.parse(markdown))

  const { optional, ...settings }: HighlightOptions = Object(options.highlight)
  const highlighter =
    options.highlight && (!optional || isInstalled('shiki'))
      ? await CodeHighlighter.create(settings, cache && join(cache.directory, 'highlight'))
      : undefined

  // A site is made again after each edit, and a pipeline reads its files afresh.
  const stage = (render: Render): Render =>
    cache ? rememberResults(explaining(render)) : explaining(render)
  const toHtml = stage((markdown, document) => routes.render(markdown, document))
  const toHighlighted = stage((markdown, document) =>
    andThen(toHtml(markdown, document), ({ html, headings }) =>
      andThen(
        highlighter!.highlight(html, () => findCode(markdown)),
        (html) => ({ html, headings }),
      ),
    ),
  )

  return {
    render: highlighter ? toHighlighted : toHtml,
    renderUnhighlighted: highlighter && toHtml,
    findCode,
    outsideCode(markdown, run) {
      const hidden = hideCode(markdown, findCode)
      return andThen(run(options.attributes ? hideIds(hidden) : hidden), restoreCode)
    },
    startThread: () => routes.startThread(),
    // A plugin may change the code, or make something else of it.
    highlightAhead:
      highlighter && !routes.hasPlugins
        ? (markdown) => highlighter.anticipate(markdown)
        : undefined,
    keepCapitalizedTags: () => void (routes.keepsTags = true),
    mayWait: routes.hasPlugins || Boolean(highlighter),
    concurrency: highlighter && !routes.hasPlugins ? Infinity : CONCURRENCY,
    finish() {
      routes.saveCache()
      highlighter?.finish()
    },
  }
}

function explaining(render: Render): Render {
  return (markdown, document) => {
    try {
      const result = render(markdown, document)
      return result instanceof Promise ? result.catch((cause) => failIn(document, cause)) : result
    } catch (cause) {
      failIn(document, cause)
    }
  }
}

function failIn(document: Document, cause: unknown): never {
  if (cause instanceof PagewrightError) throw cause
  const { line, column } = Object(cause) as { line?: number; column?: number }
  throw new PagewrightError('markdown_failed', `A Markdown plugin failed: ${messageOf(cause)}`, {
    ...document,
    line: line && line + linesBeforeBody(document),
    column,
    hint: 'Check this file against the plugins in `markdown`.',
    cause,
  })
}
