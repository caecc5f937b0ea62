import { basename } from 'node:path'
import { type ErrorDetails, PagewrightError } from '@pagewright/base/errors'
import { isWholeDocument } from '@pagewright/base/html'
import { andThen, type MaybePromise } from '@pagewright/base/tasks'
import { type Document, placeOfKey } from '../source/document.ts'
import type { Folder } from '../source/folder.ts'
import { EjsEngine } from './ejs.ts'
import { createFilters } from './filters.ts'
import { TemplateLibrary } from './library.ts'
import { NunjucksEngine } from './nunjucks.ts'
import { BODY_BLOCK, type Fill } from './nunjucks-blocks.ts'
import type { NunjucksOptions, SiteSettings, Template, Variables } from './template-types.ts'

/** The layout that a page or layout names. EJS sites call it a wrapper. */
export function layoutKeyOf(fields: Record<string, unknown>): 'layout' | 'wrapper' {
  return fields.layout === undefined && fields.wrapper !== undefined ? 'wrapper' : 'layout'
}

/** Renders templates of either engine, alone or inside layouts. */
export class Templates {
  readonly library: TemplateLibrary
  readonly #options: NunjucksOptions
  readonly #site: SiteSettings | undefined
  readonly #ejs: EjsEngine
  #engine: NunjucksEngine | undefined

  constructor(
    folders: { layouts: Folder; content?: Folder },
    options: NunjucksOptions,
    site?: SiteSettings,
  ) {
    this.library = new TemplateLibrary(folders.layouts, folders.content)
    this.#options = options
    this.#site = site
    this.#ejs = new EjsEngine(this.library, site?.timeZone)
  }

  /** Gives a site more filters, before any template has run. The user's own still win. */
  addFilters(filters: SiteSettings['filters']): void {
    if (this.#site) this.#site.filters = { ...this.#site.filters, ...filters }
  }

  get #nunjucks(): NunjucksEngine {
    return (this.#engine ??= new NunjucksEngine(this.library, this.#options, this.#site))
  }

  render(template: Template, variables: Variables): MaybePromise<string> {
    if (template.engine === 'nunjucks') return this.#nunjucks.render(template, variables)
    return this.#renderEjs(template, variables)
  }

  #renderEjs(template: Template, variables: Variables): string {
    const forSite = Object.entries(this.#site?.filters ?? {}).map(([name, filter]) => [
      name,
      filter.bind({ ctx: variables, variables }),
    ])
    const filters = { ...createFilters(this.#site?.timeZone), ...Object.fromEntries(forSite) }
    return this.#ejs.render(template, { filters, ...this.#options.globals, ...variables })
  }

  /** Whether the user has given every template a value of this name, which a variable would hide. */
  hasGlobal(name: string): boolean {
    return this.#options.configure
      ? this.#nunjucks.hasGlobal(name)
      : name in (this.#options.globals ?? {})
  }

  /** Whether a template makes a whole page by itself, and so takes no layout. */
  isComplete(template: Template): boolean {
    if (isWholeDocument(template.code)) return true
    return template.engine === 'nunjucks' && Boolean(this.#nunjucks.compile(template).parent)
  }

  /** The layout of that name and those around it, from the inside out. */
  findLayouts(name: string, place: () => ErrorDetails): Template[] {
    const chain: Template[] = []
    for (let next: string | undefined = name; next !== undefined;) {
      const layout: Template | undefined = this.library.findLayout(next)
      if (!layout) throw this.library.notFound('layout', next, place())
      if (chain.some(({ document }) => document === layout.document)) {
        const circle = [...chain, layout].map(({ document }) => basename(document.file)).join(' > ')
        throw new PagewrightError('limit_exceeded', `The layouts form a cycle: ${circle}.`, {
          ...place(),
          hint: 'Remove the `layout` key from the outermost one.',
        })
      }
      chain.push(layout)
      const naming = this.#lineage(layout).find(
        ({ fields }) => fields[layoutKeyOf(fields)] !== undefined,
      )
      const key = naming && layoutKeyOf(naming.fields)
      next = naming?.fields[key!] ? String(naming.fields[key!]) : undefined
      place = () => placeOfKey(naming!, [key!])
    }
    return chain
  }

  /**
   * Puts a body in its layouts. Each sees what lies inside it as `content`, and a block that is
   * also in a layout further out is printed there instead. `onBody` may add what it learns from
   * the body to the variables.
   */
  renderInLayouts(
    body: Template | string,
    layouts: Template[],
    variables: Variables,
    onBody?: (html: string) => void,
  ): MaybePromise<string> {
    const fills: Fill[] = []
    /** `level` is 0 for the body, and otherwise how many layouts have been reached. */
    const renderLevel = (template: Template, level: number): MaybePromise<string> => {
      const isLayout = level > 0
      if (template.engine === 'ejs') return this.#renderEjs(template, variables)
      const { blocks, functions } = this.#nunjucks.compile(template)
      const isPrintedLater = (name: string): boolean =>
        name !== BODY_BLOCK &&
        layouts.some((layout, index) => index >= level && this.#hasBlock(layout, name))
      return andThen(
        this.#nunjucks.render(template, variables, { fills, isPrintedLater, isLayout }),
        (html) => {
          for (const name of level < layouts.length ? blocks : []) {
            if (name !== BODY_BLOCK) {
              fills.push({
                name,
                render: functions[`b_${name}`]!,
                content: isLayout ? variables.content : undefined,
              })
            }
          }
          return html
        },
      )
    }
    const wrap = (html: string, index: number): MaybePromise<string> => {
      if (index === layouts.length) return html
      variables.content = variables.contents = html
      return andThen(renderLevel(layouts[index]!, index + 1), (wrapped) => wrap(wrapped, index + 1))
    }
    return andThen(typeof body === 'string' ? body : renderLevel(body, 0), (html) => {
      if (layouts.length === 0 || isWholeDocument(html)) return html
      onBody?.(html)
      return wrap(html, 0)
    })
  }

  #hasBlock(layout: Template, name: string): boolean {
    if (layout.engine === 'ejs') return false
    return this.#lineage(layout).some((document) => {
      const { blocks, parent } = this.#nunjucks.compile({
        ...layout,
        document,
        code: document.body,
      })
      return parent === true || blocks.includes(name)
    })
  }

  /** A template and those that it extends, as far as their names are written out. */
  #lineage(template: Template): Document[] {
    const lineage = [template.document]
    for (let current: Template | undefined = template; current.engine === 'nunjucks';) {
      const { parent } = this.#nunjucks.compile(current)
      current =
        typeof parent === 'string'
          ? this.library.findInclude(parent, current.document.file)
          : undefined
      if (!current || lineage.includes(current.document)) break
      lineage.push(current.document)
    }
    return lineage
  }
}
