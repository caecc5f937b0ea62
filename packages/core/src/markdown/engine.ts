import { join } from 'node:path'
import { messageOf, PagewrightError } from '@pagewright/base/errors'
import { andThen, isInstalled, type MaybePromise, requireNow } from '@pagewright/base/tasks'
import { LIMITS } from '@pagewright/base/values'
import type { Root } from 'mdast'
import { type Document, linesBeforeBody } from '../source/document.ts'
import { createCodeHighlighter } from './highlight.ts'
import { type CodeRange, findCodeIn, hideCode, hideIds, restoreCode } from './literal-code.ts'
import { MarkdownThread } from './markdown-thread.ts'
import type { HighlightOptions, MarkdownEngineOptions, Render, Rendered } from './markdown-types.ts'
import { rememberResults } from './memory.ts'
import { loadNativeParser, NATIVE_OPTIONS, type NativeParser, renderNatively } from './native.ts'
import { isTooDeep, lineOfDeepNesting } from './nesting.ts'
import { cacheOnDisk, fingerprint } from './result-cache.ts'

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
  saveCache(): void
}

export interface CacheSettings {
  directory: string
  /** Changes with whatever else could change a result: the config file, installed packages. */
  version: () => string
}

/**
 * Takes the quickest of three routes to the same HTML:
 * 1. without plugins, the native parser from end to end;
 * 2. with plugins that work on trees, its tree and then unified;
 * 3. with a plugin that adds syntax, or no native binary, remark's parser, cached on disk.
 */
export async function createMarkdownEngine(
  options: MarkdownEngineOptions,
  cache?: CacheSettings,
): Promise<MarkdownEngine> {
  const hasPlugins = Boolean(options.remarkPlugins?.length || options.rehypePlugins?.length)
  const mayBeNative = options.parser !== 'remark'
  const hasExtras = Boolean(options.callouts || options.attributes || options.typography)
  let keepsTags = false
  const savers: (() => void)[] = []
  let ahead: MarkdownThread | undefined
  let loaded: { parser?: NativeParser } | undefined
  const native = (): NativeParser | undefined =>
    (loaded ??= { parser: mayBeNative ? loadNativeParser() : undefined }).parser

  let byUnified: MaybePromise<Render> | undefined
  async function loadUnified(): Promise<Render> {
    const { createProcessor, needsRemarkParser } = await import('./processor.ts')
    const parser = needsRemarkParser(options) ? undefined : native()
    const route = await createProcessor(options, parser, () => keepsTags)
    if (parser || !cache || options.cache === false) return (byUnified = route)
    const version = fingerprint([cache.version(), options])
    const cached = cacheOnDisk(route, join(cache.directory, 'markdown'), version)
    savers.push(cached.save)
    return (byUnified = cached.render)
  }
  if (hasPlugins || hasExtras || !mayBeNative) await loadUnified()

  const renderHere: Render = (markdown, document) => {
    checkNesting(markdown, document)
    const parser = hasPlugins || usesExtras(markdown, options) ? undefined : native()
    return (
      (parser && renderNatively(parser, markdown)) ??
      andThen((byUnified ??= loadUnified()), (route) => route(markdown, document))
    )
  }
  let render: Render = (markdown, document) =>
    andThen(
      ahead && markdown === document.body && !usesExtras(markdown, options)
        ? ahead.take(document)
        : undefined,
      (ready) => ready ?? renderHere(markdown, document),
    )

  const parse = (markdown: string): Root =>
    native()?.markdownToMdast(markdown, NATIVE_OPTIONS) ??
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
    startThread: () => (ahead = mayBeNative && !hasPlugins ? MarkdownThread.start() : undefined),
    keepCapitalizedTags: () => void (keepsTags = true),
    mayWait: hasPlugins || Boolean(options.highlight),
    saveCache: () => savers.forEach((save) => save()),
  }
}

function usesExtras(markdown: string, options: MarkdownEngineOptions): boolean | undefined {
  return (
    options.typography ||
    (options.callouts && markdown.includes('[!')) ||
    (options.attributes && /\{:?\s*(?:[#.]|[\w-]+=)/.test(markdown))
  )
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
