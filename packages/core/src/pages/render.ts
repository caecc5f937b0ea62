import { andThen, type MaybePromise } from '../base/maybe-promise.ts'
import { withoutExtension } from '../base/paths.ts'
import { displayPath, PagewrightError } from '../errors/error.ts'
import { findExcerpt, findHeadings } from '../html/outline.ts'
import { anchorBody, rewriteHtml } from '../links/rewrite.ts'
import { hideCode, restoreCode } from '../markdown/literal-code.ts'
import { type Body, isComputed, type Page, pageOf } from '../model/page.ts'
import { describeSource, type Site } from '../model/site.ts'
import { placeOfField } from '../pipeline/files.ts'
import type { File } from '../pipeline/types.ts'
import { plainDocument } from '../source/document.ts'
import { templateOf } from '../templates/library.ts'
import { Pending, settle } from '../templates/pending.ts'
import { layoutKeyOf } from '../templates/templates.ts'
import { HTML_KEYS, type Template, type Variables } from '../templates/types.ts'
import { createVariables } from './variables.ts'

const PLAIN_LAYOUT = templateOf(
  plainDocument(
    `<!doctype html>
<html lang="{{ lang or 'en' }}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{{ title or headings[0].text or slug }}</title>
</head>
<body>
{{ content }}</body>
</html>
`,
    'built-in.njk',
  ),
)

/** The body of a page, without a layout. It is rendered once for each state of the site. */
export function renderBody(site: Site, file: File): MaybePromise<Body> {
  const page = pageOf(file)!
  if (page.rendered === 'under way') {
    throw new PagewrightError(
      'template_failed',
      `${describeSource(file, site.host.root)} includes its own content.`,
      {
        hint: 'A page that lists the content of others must leave itself out of the list.',
      },
    )
  }
  if (page.rendered) return page.rendered
  page.rendered = 'under way'
  try {
    const body = andThen(
      settle(() => renderOwnHtml(site, file, page)),
      ({ html, headings }) => ({ html: anchorBody(site, html, page.from), headings }),
    )
    return (page.rendered = andThen(body, (ready) => (page.rendered = ready)))
  } catch (error) {
    page.rendered = undefined
    throw error
  }
}

/** The body for a template, which cannot wait for it. */
export function bodyNow(site: Site, file: File): Body {
  return now(renderBody(site, file))
}

function now<Value>(value: MaybePromise<Value>): Value {
  if (value instanceof Promise) throw new Pending(value)
  return value
}

function renderOwnHtml(
  site: Site,
  file: File,
  { body, isMarkdown, document, headings }: Page,
): MaybePromise<Body> {
  if (typeof body === 'string') {
    return { html: body, headings: headings?.slice() ?? findHeadings(body) }
  }
  const variables = variablesFor(site, file, [])
  if (!isMarkdown) {
    return andThen(site.templates.render(body, variables), (html) => ({
      html,
      headings: findHeadings(html),
    }))
  }
  const template = { ...body, code: hideCode(body.code, site.markdown) }
  return andThen(site.templates.render(template, variables), (markdown) =>
    site.markdown.render(restoreCode(markdown), document),
  )
}

/** An excerpt is shown away from the headings and footnotes that it may link to. */
export function excerptOf(html: string, url: string | undefined): string {
  const excerpt = findExcerpt(html)
  if (!url || !excerpt.includes('href="#')) return excerpt
  return rewriteHtml(excerpt, (href, role) =>
    role === 'link' && href.startsWith('#') ? url + href : href,
  )
}

/** A whole page: its body in its layouts. */
export function renderPage(site: Site, file: File, isHtml: boolean): MaybePromise<string> {
  const explain = (error: unknown): never => {
    throw whileMaking(site, file, error)
  }
  try {
    const html = settle(() => renderInLayouts(site, file, isHtml ? layoutsOf(site, file) : []))
    const result = isHtml ? applyTransforms(site, html, file) : html
    return result instanceof Promise ? result.catch(explain) : result
  } catch (error) {
    return explain(error)
  }
}

export function applyTransforms(
  site: Site,
  html: MaybePromise<string>,
  file: File,
): MaybePromise<string> {
  return site.transforms.reduce(
    (result, transform) => andThen(result, (text) => transform(text, file)),
    html,
  )
}

function renderInLayouts(site: Site, file: File, layouts: Template[]): MaybePromise<string> {
  const { body, isMarkdown, entry, locals } = pageOf(file)!
  const variables = variablesFor(site, file, layouts)
  // A template runs as part of the page, since it may fill the blocks of its layouts.
  const ready = isMarkdown || typeof body === 'string' ? bodyNow(site, file) : undefined
  return site.templates.renderInLayouts(ready?.html ?? body, layouts, variables, (html) => {
    const isOurs = (key: string): boolean => isComputed(entry, key) && !(locals && key in locals)
    if (isOurs('headings')) variables.headings = ready?.headings ?? findHeadings(html)
    if (isOurs('excerpt')) variables.excerpt = findExcerpt(html)
    variables[HTML_KEYS] = variables[HTML_KEYS]!.concat('content', 'contents')
  })
}

export function variablesFor(site: Site, file: File, layouts: Template[]): Variables {
  return createVariables(site, file, layouts, (entry, layout) => {
    const page =
      typeof entry === 'string' || entry instanceof String
        ? findEntry(site, String(entry))
        : (entry as File)
    if (!page || !pageOf(page)) {
      const hint = 'Give it an entry from a collection, or the path of a source.'
      throw new PagewrightError(
        'unknown_source',
        'render() was given something that is not an entry.',
        { hint },
      )
    }
    if (!layout) return bodyNow(site, page).html
    const html = renderInLayouts(
      site,
      page,
      site.templates.findLayouts(layout, () => ({})),
    )
    if (typeof html === 'string') return html
    html.catch(() => {})
    throw new PagewrightError(
      'template_failed',
      'render() cannot use a layout that has asynchronous filters.',
    )
  })
}

function findEntry(site: Site, source: string): File | undefined {
  return (
    site.sources.get(source) ??
    site.entries.find((entry) => withoutExtension(entry.source) === source)
  )
}

/** From the inside out. */
export function layoutsOf(site: Site, file: File): Template[] {
  const { entry, body, isMarkdown, isView, locals } = pageOf(file)!
  const key = layoutKeyOf(entry)
  const name: unknown = entry[key] ?? locals?.layout
  if (
    name === false ||
    (typeof body !== 'string' && !isMarkdown && site.templates.isComplete(body))
  ) {
    return []
  }
  const isNamed = name && name !== true
  if (!isNamed && isView) return []

  const wanted = isNamed ? String(name) : ''
  let chain = site.layoutChains.get(wanted)
  if (!chain) {
    const isPlain = !isNamed && !site.templates.library.findLayout('default')
    chain = isPlain
      ? [PLAIN_LAYOUT]
      : site.templates.findLayouts(wanted || 'default', () => placeOfField(entry, key))
    site.layoutChains.set(wanted, chain)
  }
  return chain
}

/** A fault in a layout may depend on the page, so it names that too. */
function whileMaking(site: Site, file: File, error: unknown): unknown {
  if (!(error instanceof PagewrightError)) return error
  const { document, isView } = pageOf(file)!
  if (error.file === document.file && !isView) return error
  const page = isView
    ? `${file.url}, for ${describeSource(file, site.host.root)}`
    : displayPath(document.file, site.host.root)
  return error.withReason(`${error.reason} (while making ${page})`, document.file)
}
