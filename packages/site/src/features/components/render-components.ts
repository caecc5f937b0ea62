import { type ErrorDetails, locateError, PagewrightError, suggest } from '@pagewright/base/errors'
import { escapeHtml } from '@pagewright/base/html'
import { andThen, type MaybePromise } from '@pagewright/base/tasks'
import { digest } from '@pagewright/base/values'
import { languageOf } from '@pagewright/core/parts'
import { decodeHTML } from 'entities/decode'
import type { Component, ComponentLoader, LoadedComponent } from '../../model/component-loader.ts'
import { type Entry, type Page, textOfBody } from '../../model/page.ts'
import type { Site } from '../../render/site.ts'
import { componentFailure, placeOfTag } from './explain.ts'
import { BLOCK_TAG, CAPITALIZED_TAG, findUses, type Piece, type Use } from './find-tags.ts'
import {
  flattenIslands,
  gatherNotes,
  note,
  SLOT_ELEMENT,
  withoutHydrationComments,
} from './markup.ts'
import { readProps } from './props.ts'
import type { Registry } from './registry.ts'
import { rootReferences } from './root-references.ts'

/** One body or page, on its way through. */
interface Occasion {
  page: Page
  /** Differs between the bodies and the layout of one page. */
  scope: string
  counts: Map<string, number>
}

/** React puts these before the markup of a component that has an image. */
const PRELOADS = /^(?:<link rel="preload" as="image"[^>]*>)+/

/** Turns the components in rendered HTML into their own HTML, for one state of a site. */
export class ComponentRenderer {
  readonly #site: Site
  readonly #registry: Registry
  readonly #loader: ComponentLoader
  readonly #loaded = new Map<string, Promise<LoadedComponent>>()

  constructor(site: Site, registry: Registry, loader: ComponentLoader) {
    this.#site = site
    this.#registry = registry
    this.#loader = loader
  }

  install(): void {
    const { body, page, excerpt, export: leaving } = this.#site.transforms
    const applies = (html: string): boolean => CAPITALIZED_TAG.test(html)
    body.push({ applies, run: (html, page) => this.#renderAll(html, page, 'body') })
    page.push((html, page) =>
      andThen(applies(html) ? this.#renderAll(html, page, 'page') : html, gatherNotes),
    )
    excerpt.push((html) => flattenIslands(html, true))
    leaving.push((html) => flattenIslands(html, false))
  }

  /** A body without a page is first wanted in the middle of bundling, too late to compile for it. */
  async prepareUnpaged(): Promise<void> {
    const { host, catalog } = this.#site
    const [first] = host.isDev
      ? []
      : this.#namedIn(
          catalog.entries.filter(({ fields }) => !fields.url),
          false,
        )
    if (first) await this.#load(first).catch(() => {})
  }

  #renderAll(html: string, page: Page, kind: string): MaybePromise<string> {
    const pieces = findUses(html, {
      isComponent: (name) => this.#registry.has(name),
      onUnknown: (use) => this.#checkUnknown(use, page),
      fault: (reason, hint, use) =>
        new PagewrightError('component_failed', reason, { ...this.#placeOf(use, page), hint }),
    })
    if (pieces.length === 1) return html
    return this.#join(pieces, { page, scope: kind + page.entry.from, counts: new Map() })
  }

  /** Markdown puts a tag in a paragraph unless it has a line to itself. A block cannot stay in one. */
  async #join(pieces: Piece[], occasion: Occasion): Promise<string> {
    let html = ''
    let reopens = false
    for (const piece of pieces) {
      if (typeof piece === 'string') {
        html += reopens ? openParagraph(piece) : piece
        continue
      }
      const { startsInParagraph, endsInParagraph } = piece
      let children = await this.#join(piece.children, occasion)
      const crosses = piece.children.some(
        (child) => typeof child === 'string' && /<\/?p[\s>]/.test(child),
      )
      if (crosses && startsInParagraph) children = openParagraph(children)
      if (crosses && endsInParagraph) children = closeParagraph(children)
      const made = await this.#render(piece, children, occasion)
      const splits = crosses || ((startsInParagraph || endsInParagraph) && BLOCK_TAG.test(made))
      html = (splits && startsInParagraph ? closeParagraph(html) : html) + made
      reopens = splits && endsInParagraph
    }
    return html
  }

  async #render(use: Use, children: string, { page, scope, counts }: Occasion): Promise<string> {
    const { name } = use
    const count = counts.set(name, (counts.get(name) ?? 0) + 1).get(name)
    const id = `p${digest(scope + name + count, 6)}`
    let component: Component | undefined
    try {
      const { props, client } = readProps(use)
      component = this.#registry.get(name)
      const hasChildren = children.trim() !== ''
      const text = hasChildren && !children.includes('<') ? decodeHTML(children) : undefined
      const request = { props, id, children: hasChildren ? { text } : undefined }
      const loaded = client === 'only' ? undefined : await this.#load(component)
      // A component may change its props, and the browser must get them as they were written.
      const sent = client && JSON.stringify(request)
      const { html = '', head = '' } = (await loaded?.render(request)) ?? {}
      const own = loaded
        ? rootReferences(this.#site, html.replace(PRELOADS, ''), loaded, Boolean(client))
        : ''
      const notes = note('needs', `${name}:${client ?? 'static'}`) + (head && note('head', head))
      if (!sent) return notes + withoutHydrationComments(own).replace(SLOT_ELEMENT, () => children)

      this.#loader.offer(component)
      const filled = own.replace(
        SLOT_ELEMENT,
        (_, opening: string) => `${opening}${children}</pagewright-slot>`,
      )
      const hidden =
        hasChildren && filled === own
          ? `<template data-pagewright="children">${children}</template>`
          : ''
      return `${notes}<pagewright-island component="${name}" client="${client}" request="${escapeHtml(sent)}">${filled}${hidden}</pagewright-island>`
    } catch (error) {
      const place = this.#placeOf(use, page)
      throw error instanceof PagewrightError
        ? locateError(error, place)
        : componentFailure(
            component!,
            error,
            this.#loader.locate(error),
            place,
            this.#site.host.root,
          )
    }
  }

  #load(component: Component): Promise<LoadedComponent> {
    let loading = this.#loaded.get(component.name)
    if (!loading) {
      const likely = (): Component[] => this.#namedIn(this.#site.catalog.entries, true)
      this.#loaded.set(component.name, (loading = this.#loader.load(component, likely, this.#site)))
    }
    return loading
  }

  /** A guess from the text, in which code samples are escaped by now. */
  #namedIn(entries: Entry[], takesLayouts: boolean): Component[] {
    const layouts = takesLayouts
      ? [...this.#site.folders.layouts.files].filter(([name]) => languageOf(name))
      : []
    const texts = [
      ...entries.map(textOfBody),
      ...layouts.map(([, source]) => source.bytes().toString()),
    ]
    const names = new Set(
      texts.flatMap((text) => text.match(/(?<=<)[A-Z]\w*(?![^<>]*client:only)/g) ?? []),
    )
    return this.#registry.all.filter(({ name }) => names.has(name))
  }

  #checkUnknown(use: Use, page: Page): void {
    const isIsland = use.attributes.some(({ name }) => name.startsWith('client:'))
    const hint = suggest(use.name, this.#registry.names)
    // Old HTML is in capitals, and prose has its `Vec<String>`.
    const isMeant =
      /[a-z]/.test(use.name) &&
      (use.tag.endsWith('/>') || (use.attributes.length > 0 && hint.startsWith('Did')))
    if (!isIsland && !isMeant) return
    const fault = new PagewrightError('component_failed', `There is no component <${use.name}>.`, {
      ...this.#placeOf(use, page),
      hint: `${hint} The option \`components\` says where they are.`,
    })
    if (isIsland) throw fault
    this.#site.report.warnings.push(fault)
  }

  #placeOf(use: Pick<Use, 'name' | 'tag'>, page: Page): ErrorDetails {
    const holders = this.#site.resolver.project.holdersOf(
      use.tag.startsWith('</') ? use.tag : `<${use.name}`,
    )
    return placeOfTag(
      use,
      page.entry.document,
      holders.filter((holder) => languageOf(holder.file) !== 'markdown'),
    )
  }
}

function openParagraph(html: string): string {
  return /^\s*<\/p>/.test(html) ? html.replace(/^\s*<\/p>/, '') : `<p>${html}`
}

function closeParagraph(html: string): string {
  const trimmed = html.trimEnd()
  return trimmed.endsWith('<p>') ? trimmed.slice(0, -'<p>'.length) : `${html}</p>`
}
