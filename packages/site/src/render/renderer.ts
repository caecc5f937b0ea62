import { isHtmlPath } from '@pagewright/base/address'
import { displayPath, PagewrightError } from '@pagewright/base/errors'
import { findExcerpt, findHeadings } from '@pagewright/base/html'
import { withoutExtension } from '@pagewright/base/paths'
import { andThen, type MaybePromise, readNow, settle } from '@pagewright/base/tasks'
import { type Data, isPlainObject } from '@pagewright/base/values'
import {
  describeSource,
  type File,
  HTML_KEYS,
  LayoutChooser,
  layoutKeyOf,
  placeOfField,
  type Template,
  type Variables,
} from '@pagewright/core/parts'
import type { Resolver } from '../links/resolver.ts'
import { anchorBody, rewriteHtml } from '../links/rewrite.ts'
import { type Body, defer, isComputed, type Page, pageOf } from '../model/page.ts'
import type { SiteState } from '../model/state.ts'
import { runComputed } from './computed.ts'
import { PLAIN_LAYOUT } from './plain-layout.ts'
import { separateIds } from './separate-ids.ts'
import { addPageVariables } from './variables.ts'

type Seen = SiteState & { resolver: Resolver }

/** Runs the templates of one state of a site. */
export class Renderer {
  readonly #site: Seen
  readonly #layouts: LayoutChooser
  /** The bodies with ids that the page being rendered has asked for, by their entries. */
  #embedded: Map<File, string> | undefined

  constructor(site: Seen) {
    this.#site = site
    this.#layouts = new LayoutChooser(site.templates, [PLAIN_LAYOUT])
  }

  /** The body of a page, without a layout. It is rendered once. */
  body(file: File): MaybePromise<Body> {
    const page = pageOf(file)!
    if (page.rendered === 'under way') {
      const message = `${describeSource(file, this.#site.host.root)} includes its own content.`
      const hint = 'A page that lists the content of others must leave itself out of the list.'
      throw new PagewrightError('template_failed', message, { hint })
    }
    if (page.rendered) return page.rendered
    page.rendered = 'under way'
    try {
      const body = this.#renderBody(file, (html) => this.#site.transforms.ofBody(html, file))
      if (!(body instanceof Promise)) return (page.rendered = body)
      const awaited = body.then((ready) => {
        // In dev, an edit may have replaced the body in the meantime.
        if (page.rendered === awaited) page.rendered = ready
        return ready
      })
      return (page.rendered = awaited)
    } catch (error) {
      page.rendered = undefined
      throw error
    }
  }

  /** Without the features' transforms, for what those themselves depend on. */
  untransformedBody(file: File): MaybePromise<Body> {
    return this.#renderBody(file, (html) => html)
  }

  /** The HTML of a body that a template is about to show. */
  contentNow(file: File): string {
    const { html } = this.bodyNow(file)
    if (html.includes(' id=')) this.#embedded?.set(file, html)
    return html
  }

  /** The values of `computed` for a page, or for its template with `locals`. */
  computeFields(file: File, locals?: Data, only?: string[]): Data {
    const { entry } = pageOf(file)!
    if (!isPlainObject(entry.computed)) return {}
    return runComputed(this.#site.templates, file, { ...this.variablesFor(file), ...locals }, only)
  }

  /** The body for a template, which cannot wait for it. */
  bodyNow(file: File): Body {
    return readNow(this.body(file))
  }

  /**
   * Renders ahead what may take a wait, and forgets bodies rendered so far. Unlike a template, the
   * user's code cannot be run again when a body that it reads turns out to need waiting for.
   */
  async prepareBodiesForCode(): Promise<void> {
    const { catalog, outputs, markdown, transforms } = this.#site
    const required = outputs.required.length
    for (const entry of catalog.entries) pageOf(entry)!.rendered = undefined
    if (!markdown.mayWait && transforms.body.length === 0) return
    for (const entry of catalog.entries) {
      const page = pageOf(entry)!
      const text = typeof page.body === 'string' ? page.body : page.body.code
      const mayWait =
        (page.isMarkdown && page.isTemplate && markdown.mayWait) ||
        transforms.body.some(({ applies }) => applies(text))
      if (!mayWait) continue
      try {
        await this.body(entry)
      } catch {
        // It may need locals that it does not have yet. If it is at fault, its page will say so.
        page.rendered = undefined
      }
    }
    outputs.required.length = required
  }

  /** Only notes how to make the page. A build makes them all, and dev those that are asked for. */
  deferPage(file: File, path: string): void {
    defer(file, () => {
      const { fault } = pageOf(pageOf(file)!.entry)!
      if (fault) throw fault
      return this.#renderPage(file, isHtmlPath(path))
    })
  }

  /** An excerpt is shown away from the headings and footnotes that it may link to, at `url`. */
  excerptOf(html: string, url?: string): string {
    const excerpt = findExcerpt(this.#site.transforms.of('excerpt', html))
    if (!url || !excerpt.includes('href="#')) return excerpt
    return rewriteHtml(excerpt, (href, role) =>
      role === 'link' && href.startsWith('#') ? url + href : href,
    )
  }

  /** From the inside out. */
  layoutsOf(file: File): Template[] {
    const { entry, body, isMarkdown, isView, locals } = pageOf(file)!
    const key = layoutKeyOf(entry)
    const name: unknown = entry[key] ?? locals?.layout
    const isComplete =
      name !== false &&
      typeof body !== 'string' &&
      !isMarkdown &&
      this.#site.templates.isComplete(body)
    if (isComplete || (isView && (!name || name === true))) return []
    return this.#layouts.choose(name, () => placeOfField(entry, key))
  }

  variablesFor(file: File, layouts: Template[] = []): Variables {
    const { metadata, locals } = this.#site.scope
    const variables = this.#layouts.variablesBelow(
      layouts,
      metadata,
      { site: metadata, metadata },
      locals,
    )
    addPageVariables(this.#site, file, variables)
    variables.render = (entry: unknown, layout?: string) => this.#renderOther(entry, layout)
    return variables
  }

  /** A whole page: its body in its layouts. */
  #renderPage(file: File, isHtml: boolean): MaybePromise<string> {
    const explain = (error: unknown): never => {
      throw whileMaking(file, error, this.#site.host.root)
    }
    try {
      const result = isHtml
        ? this.#site.transforms.ofPage(
            settle(() => this.#renderHtml(file)),
            file,
          )
        : settle(() => this.#renderInLayouts(file, []))
      return result instanceof Promise ? result.catch(explain) : result
    } catch (error) {
      return explain(error)
    }
  }

  #renderHtml(file: File): MaybePromise<string> {
    const embedded = (this.#embedded = new Map<File, string>())
    try {
      return andThen(this.#renderInLayouts(file, this.layoutsOf(file)), (html) => {
        embedded.delete(file)
        return embedded.size > 0 ? separateIds(html, new Set(embedded.values())) : html
      })
    } finally {
      this.#embedded = undefined
    }
  }

  #renderBody(file: File, transform: (html: string) => MaybePromise<string>): MaybePromise<Body> {
    const page = pageOf(file)!
    return andThen(
      settle(() => this.#renderOwnHtml(file, page)),
      ({ html, headings }) =>
        andThen(transform(html), (ready) => ({
          html: anchorBody(this.#site, ready, page.from),
          headings,
        })),
    )
  }

  #renderOwnHtml(file: File, page: Page): MaybePromise<Body> {
    const { body, isMarkdown, document, headings } = page
    if (typeof body === 'string') {
      return andThen(page.highlighted?.() ?? { html: body }, ({ html }) => ({
        html,
        headings: headings?.slice() ?? findHeadings(body),
      }))
    }
    const { templates, markdown } = this.#site
    const run = (code: string): MaybePromise<string> =>
      templates.render({ ...body, code }, this.variablesFor(file))
    return isMarkdown
      ? andThen(markdown.outsideCode(body.code, run), (text) => markdown.render(text, document))
      : andThen(run(body.code), (html) => ({ html, headings: findHeadings(html) }))
  }

  #renderInLayouts(file: File, layouts: Template[]): MaybePromise<string> {
    const { body, isMarkdown, entry, locals } = pageOf(file)!
    const variables = this.variablesFor(file, layouts)
    // A template runs as part of the page, since it may fill the blocks of its layouts.
    const ready = isMarkdown || typeof body === 'string' ? this.bodyNow(file) : undefined
    return this.#site.templates.renderInLayouts(ready?.html ?? body, layouts, variables, (html) => {
      const isOurs = (key: string): boolean => isComputed(entry, key) && !(locals && key in locals)
      if (isOurs('headings')) variables.headings = ready?.headings ?? findHeadings(html)
      if (isOurs('excerpt')) variables.excerpt = this.excerptOf(html)
      variables[HTML_KEYS] = variables[HTML_KEYS]!.concat('content', 'contents')
    })
  }

  /** The helper `render()`. */
  #renderOther(given: unknown, layout?: string): string {
    const { catalog, templates } = this.#site
    const source = typeof given === 'string' || given instanceof String ? String(given) : undefined
    const entry =
      source === undefined
        ? (given as File | undefined)
        : (catalog.sources.get(source) ??
          catalog.entries.find((known) => withoutExtension(known.source) === source))
    if (!entry || !pageOf(entry)) {
      const hint = 'Give it an entry from a collection, or the path of a source.'
      throw new PagewrightError(
        'unknown_source',
        'render() was given something that is not an entry.',
        { hint },
      )
    }
    if (!layout) return this.contentNow(entry)
    if (pageOf(entry)!.isMarkdown) this.contentNow(entry)
    const html = this.#renderInLayouts(
      entry,
      templates.findLayouts(layout, () => ({})),
    )
    if (typeof html === 'string') return html
    html.catch(() => {})
    throw new PagewrightError(
      'template_failed',
      'render() cannot use a layout that has asynchronous filters.',
    )
  }
}

/** A fault in a layout may depend on the page, so it names that too. */
function whileMaking(file: File, error: unknown, root: string): unknown {
  if (!(error instanceof PagewrightError)) return error
  const { document, isView } = pageOf(file)!
  const isOfOptions = error.code === 'invalid_option' && !error.file
  if (isOfOptions || (error.file === document.file && !isView)) return error
  const page = isView
    ? `${file.url}, for ${describeSource(file, root)}`
    : displayPath(document.file, root)
  return error.withReason(`${error.reason} (while making ${page})`, document.file)
}
