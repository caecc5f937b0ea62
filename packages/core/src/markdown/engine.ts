import { join } from 'node:path'
import type { Root } from 'mdast'
import { andThen, type MaybePromise } from '../base/maybe-promise.ts'
import { messageOf, PagewrightError } from '../errors/error.ts'
import { type Document, linesBeforeBody } from '../source/document.ts'
import { cacheOnDisk, fingerprint } from './cache.ts'
import { createCodeHighlighter } from './highlight.ts'
import { loadNativeParser, NATIVE_OPTIONS, renderNatively } from './native.ts'
import { isTooDeep, lineOfDeepNesting } from './nesting.ts'
import type { MarkdownEngineOptions, Render, Rendered } from './types.ts'
import { LIMITS } from '../base/limits.ts'
import { RenderAhead } from './ahead.ts'

export interface MarkdownEngine {
  /** Renders `markdown`, which is the body of `document` or was made from it. */
  render(markdown: string, document: Document): MaybePromise<Rendered>
  /** The syntax tree, without the user's plugins. */
  parse(markdown: string): Root
  /** Starts a thread for documents that will soon be rendered, if their route allows that. */
  renderAhead(): Pick<RenderAhead, 'add' | 'stop'> | undefined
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
  const loadProcessor = (): Promise<typeof import('./processor.ts')> => import('./processor.ts')
  const native = options.parser === 'remark' ? undefined : await loadNativeParser()
  const savers: (() => void)[] = []
  let render: Render

  if (native && !hasPlugins) {
    let byTree: MaybePromise<Render> | undefined
    const prepare = async (): Promise<Render> =>
      (byTree = await (await loadProcessor()).createProcessor({}, native))
    render = (markdown, document) =>
      renderNatively(native, markdown) ??
      andThen((byTree ??= prepare()), (route) => route(markdown, document))
  } else {
    const { createProcessor, needsRemarkParser } = await loadProcessor()
    const parser = needsRemarkParser(options) ? undefined : native
    render = await createProcessor(options, parser)
    if (!parser && cache && options.cache !== false) {
      const version = fingerprint([cache.version(), options.remarkPlugins, options.rehypePlugins])
      const cached = cacheOnDisk(render, join(cache.directory, 'markdown'), version)
      render = cached.render
      savers.push(cached.save)
    }
  }

  let ahead: RenderAhead | undefined
  const renderHere = render
  render = (markdown, document) => {
    const ready = markdown === document.body ? ahead?.take(document) : undefined
    if (!ready) checkNesting(markdown, document)
    return ready ?? renderHere(markdown, document)
  }

  if (options.highlight) {
    const settings = options.highlight === true ? {} : options.highlight
    const { highlight, save } = await createCodeHighlighter(
      settings,
      cache && join(cache.directory, 'highlight'),
    )
    const renderPlain = render
    render = (markdown, document) =>
      andThen(renderPlain(markdown, document), ({ html, headings }) =>
        andThen(highlight(html), (html) => ({ html, headings })),
      )
    savers.push(save)
  }

  const remark = native
    ? undefined
    : (await import('unified')).unified().use((await import('remark-parse')).default)
  return {
    render: (markdown, document) => renderOrExplain(render, markdown, document),
    parse: (markdown) =>
      remark?.parse(markdown) ?? native!.markdownToMdast(markdown, NATIVE_OPTIONS),
    renderAhead() {
      if (!native || hasPlugins) return undefined
      const thread = (ahead = RenderAhead.start())
      return (
        thread && {
          add: (document) => thread.add(document),
          stop: () => (ahead = void thread.stop()),
        }
      )
    },
    mayWait: hasPlugins || Boolean(options.highlight),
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
