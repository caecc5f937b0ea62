import { join } from 'node:path'
import { messageOf, PagewrightError } from '@pagewright/base/errors'
import {
  andThen,
  CONCURRENCY,
  isInstalled,
  type MaybePromise,
  requireNow,
} from '@pagewright/base/tasks'
import { LIMITS } from '@pagewright/base/values'
import type { Root } from 'mdast'
import { type Document, linesBeforeBody } from '../source/document.ts'
import { createCodeHighlighter } from './highlight/highlight.ts'
import { type CodeRange, findCodeIn, hideCode, hideIds, restoreCode } from './literal-code.ts'
import { MarkdownThread } from './markdown-thread.ts'
import type { HighlightOptions, MarkdownEngineOptions, Render, Rendered } from './markdown-types.ts'
import { rememberResults } from './memory.ts'
import { loadNativeParser, type NativeParser, renderNatively } from './native.ts'
import { isTooDeep, lineOfDeepNesting } from './nesting.ts'
import { cacheOnDisk, fingerprint } from './result-cache.ts'
import { readSyntax } from './syntax.ts'

export interface MarkdownEngine {
  /** Renders `markdown`, which is the body of `document` or was made from it. */
  render(markdown: string, document: Document): MaybePromise<Rendered>
  findCode(markdown: string): CodeRange[]
  /** Runs a template engine over Markdown, which leaves the braces in its code alone. */
  outsideCode(markdown: string, run: (code: string) => MaybePromise<string>): MaybePromise<string>
  /** Starts a thread for documents that will soon be rendered, if their route allows that. */
  startThread(): MarkdownThread | undefined
  /** From now on, a tag whose name has a capital comes out as it went in, whatever the plugins. */
  keepCapitalizedTags(): void
  /** Whether `render` is likely to give a promise. */
  mayWait: boolean
  /** How many texts may wait at once. The user's plugins may open files, where we only queue work. */
  concurrency: number
  saveCache(): void
}

export interface CacheSettings {
  directory: string
  /** Changes with whatever else could change a result: the config file, installed packages. */
  version: () => string
}

/**
 * Takes the quickest of three routes to the same HTML, text by text:
 * 1. the native parser from end to end, if no plugin or option needs a tree;
 * 2. its tree, and then unified;
 * 3. for syntax that it lacks, or with no native binary, remark's parser, cached on disk.
 */
export async function createMarkdownEngine(
  options: MarkdownEngineOptions,
  cache?: CacheSettings,
): Promise<MarkdownEngine> {
  const syntax = readSyntax(options.remarkPlugins)
  const hasPlugins = syntax.others.length > 0 || Boolean(options.rehypePlugins?.length)
  const mayBeNative = options.parser !== 'remark'
  const mayBePlain = mayBeNative && !hasPlugins && !options.typography
  const treeTriggers = [
    ...syntax.triggers,
    ...(options.callouts ? [/\[!/] : []),
    ...(options.attributes ? [/\{:?\s*(?:[#.]|[\w-]+=)/] : []),
  ]
  const isPlain = (markdown: string): boolean =>
    mayBePlain && !treeTriggers.some((trigger) => trigger.test(markdown))
  let keepsTags = false
  const savers: (() => void)[] = []
  let ahead: MarkdownThread | undefined
  let loaded: { parser?: NativeParser } | undefined
  const native = (): NativeParser | undefined =>
    (loaded ??= { parser: mayBeNative ? loadNativeParser() : undefined }).parser

  let byUnified: MaybePromise<Render> | undefined
  async function loadUnified(): Promise<Render> {
    const { createProcessor } = await import('./processor.ts')
    const { render, needsRemark } = await createProcessor(
      options,
      syntax,
      native(),
      () => keepsTags,
    )
    if (!cache || options.cache === false) return (byUnified = render)
    let cached: ReturnType<typeof cacheOnDisk> | undefined
    savers.push(() => cached?.save())
    return (byUnified = (markdown, document) => {
      if (!needsRemark(markdown)) return render(markdown, document)
      cached ??= cacheOnDisk(
        render,
        join(cache.directory, 'markdown'),
        fingerprint([cache.version(), options]),
      )
      return cached.render(markdown, document)
    })
  }
  if (!mayBePlain || treeTriggers.length > 0) await loadUnified()

  const renderHere: Render = (markdown, document) => {
    checkNesting(markdown, document)
    const parser = isPlain(markdown) ? native() : undefined
    return (
      (parser && renderNatively(parser, markdown, syntax.native)) ??
      andThen((byUnified ??= loadUnified()), (route) => route(markdown, document))
    )
  }
  let render: Render = (markdown, document) =>
    andThen(
      markdown === document.body && isPlain(markdown) ? ahead?.take(document) : undefined,
      (ready) => ready ?? renderHere(markdown, document),
    )

  const parse = (markdown: string): Root =>
    native()?.markdownToMdast(markdown, syntax.native) ??
    requireNow('unified').unified().use(requireNow('remark-parse').default).parse(markdown)
  const findCode = (markdown: string): CodeRange[] => findCodeIn(markdown, parse(markdown))

  const { optional, ...settings }: HighlightOptions = Object(options.highlight)
  if (options.highlight && (!optional || isInstalled('shiki'))) {
    const { highlight, save } = await createCodeHighlighter(
      settings,
      cache && join(cache.directory, 'highlight'),
    )
    const renderPlain = render
    render = (markdown, document) =>
      andThen(renderPlain(markdown, document), ({ html, headings }) =>
        andThen(
          highlight(html, () => findCode(markdown)),
          (html) => ({ html, headings }),
        ),
      )
    savers.push(save)
  }

  const explained: Render = (markdown, document) => renderOrExplain(render, markdown, document)
  return {
    // A site is made again after each edit, and a pipeline reads its files afresh.
    render: cache ? rememberResults(explained) : explained,
    findCode,
    outsideCode(markdown, run) {
      const hidden = hideCode(markdown, findCode)
      return andThen(run(options.attributes ? hideIds(hidden) : hidden), restoreCode)
    },
    startThread: () => (ahead = mayBePlain ? MarkdownThread.start(syntax.native) : undefined),
    keepCapitalizedTags: () => void (keepsTags = true),
    mayWait: hasPlugins || Boolean(options.highlight),
    concurrency: options.highlight && !hasPlugins ? Infinity : CONCURRENCY,
    saveCache: () => savers.forEach((save) => save()),
  }
}

function renderOrExplain(
  render: Render,
  markdown: string,
  document: Document,
): MaybePromise<Rendered> {
  function fail(cause: unknown): never {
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
  try {
    const result = render(markdown, document)
    return result instanceof Promise ? result.catch(fail) : result
  } catch (error) {
    fail(error)
  }
}

function checkNesting(markdown: string, document: Document): void {
  if (!isTooDeep(markdown)) return
  const message = `Quotes and lists nest more than ${LIMITS.nesting} levels deep.`
  const line = linesBeforeBody(document) + lineOfDeepNesting(markdown)
  throw new PagewrightError('limit_exceeded', message, { ...document, line, hint: 'Flatten them.' })
}
