import { isAbsolute } from 'node:path'
import { displayPath, locateError, PagewrightError } from '@pagewright/base/errors'
import { escapeHtml } from '@pagewright/base/html'
import { Pending, settle } from '@pagewright/base/tasks'
import { digest, toList } from '@pagewright/base/values'
import { withoutPlaceholder } from '../../links/placeholders.ts'
import { parseReference } from '../../links/reference.ts'
import type { Component, IslandModule } from '../../model/component-loader.ts'
import type {
  ComponentNode,
  Directive,
  Framework,
  PageInfo,
  RenderRequest,
  ServerOutput,
} from '../../model/component-tree.ts'
import type { Page } from '../../model/page.ts'
import type { Site } from '../../render/site.ts'
import { type ComponentLibrary, keyOf } from './component-library.ts'
import { propsOfComponent } from './element-props.ts'
import { componentFailure } from './explain.ts'
import { islandElement, SlotFiller } from './markup.ts'
import { breakParagraphs, joinContent } from './paragraphs.ts'
import { areParts } from './registry.ts'
import { rootReferences } from './root-references.ts'
import type { ComponentTag, Content, TagScope } from './tag.ts'
import { type Branch, hasAsChild, partElement, TreeBuilder } from './tree-builder.ts'
import { warnOfTag, watchConsole } from './warnings.ts'

/** From the most eager. A tree comes alive as soon as any of its tags asks. */
const EAGERNESS: Directive[] = ['only', 'load', 'idle', 'visible']

/** The tags that are rendered together, by one framework. */
interface Tree {
  root: ComponentTag
  framework: Framework
  tags: ComponentTag[]
  scope: TagScope
}

/** Turns content into HTML. Nested tags of one framework are one tree, so that context passes down. */
export class TreeRenderer {
  readonly library: ComponentLibrary
  readonly #site: Site

  constructor(site: Site, library: ComponentLibrary) {
    this.#site = site
    this.library = library
  }

  renderContent(content: Content[], scope: TagScope): Promise<string> {
    return joinContent(content, (tag) => this.renderTree(tag, scope))
  }

  async renderTree(root: ComponentTag, scope: TagScope): Promise<string> {
    const id = scope.nextId(root.name)
    const framework = await this.frameworkOf(root, scope, root.directive === 'only')
    const tree: Tree = { root, framework, tags: [], scope }
    const branch = await this.#branch(tree, root, [])
    try {
      return await this.#render(tree, id, branch)
    } catch (error) {
      throw this.explain(error, tree.tags, scope)
    }
  }

  frameworkOf(tag: ComponentTag, scope: TagScope, isBrowserOnly = false): Promise<Framework> {
    return this.library.frameworkOf(tag, isBrowserOnly).catch((error: unknown) => {
      throw this.explain(error, [tag], scope)
    })
  }

  /** The fault stands at the tag whose file threw, or else at the outermost. */
  explain(error: unknown, tags: ComponentTag[], { outer }: TagScope): unknown {
    const inside = this.library.loader.locate(error)
    const tag = tags.find(({ component }) => component.module === inside.file) ?? tags[0]
    if (!tag || error instanceof Pending) return error
    if (!(error instanceof PagewrightError)) {
      return componentFailure(tag, error, { inside, outer, root: this.#site.host.root })
    }
    return locateError(error, tag.place())
  }

  /** Renders those of a tag's children that are no part of the tree, and descends into the others. */
  async #branch(tree: Tree, tag: ComponentTag, ancestors: ComponentTag[]): Promise<Branch> {
    tree.tags.push(tag)
    const parts: Branch[] = []
    const lineage = [...ancestors, tag]
    const html = await joinContent(tag.children, async (child) => {
      if (await this.#joins(tree, child, lineage)) {
        return partElement(parts.push(await this.#branch(tree, child, lineage)) - 1)
      }
      const apart = await this.renderTree(child, { ...tree.scope, outer: tree.root })
      return child.slot ? `<template slot="${escapeHtml(child.slot)}">${apart}</template>` : apart
    })
    return { tag, html, parts }
  }

  async #joins(
    { root, framework, scope }: Tree,
    tag: ComponentTag,
    ancestors: ComponentTag[],
  ): Promise<boolean> {
    const isBrowserOnly = root.directive === 'only'
    const parent = ancestors.at(-1)
    // In an island, a tag is bundled only if it asks to be, or if the island cannot work without it.
    const mayJoin = !root.directive
      ? !tag.directive
      : tag.directive
        ? tag.directive !== 'only' || isBrowserOnly
        : (parent && hasAsChild(parent)) ||
          ancestors.some(({ component }) => areParts(component.module, tag.component.module))
    return Boolean(mayJoin) && (await this.frameworkOf(tag, scope, isBrowserOnly)) === framework
  }

  async #render(
    { root, framework, tags, scope }: Tree,
    id: string,
    branch: Branch,
  ): Promise<string> {
    const { library } = this
    const mode = EAGERNESS.find((directive) => tags.some((tag) => tag.directive === directive))
    const provider = await library.providerFor(framework)
    const components = [
      ...new Map(tags.map(({ component }) => [keyOf(component), component])).values(),
    ]
    const loaded = mode === 'only' ? undefined : await library.load(framework, components, provider)

    const builder = new TreeBuilder({
      id,
      framework,
      isIsland: Boolean(mode),
      describe(tag) {
        const component = components.findIndex((other) => keyOf(other) === keyOf(tag.component))
        return {
          component,
          props: propsOfComponent(framework, tag.props, loaded?.components[component]),
        }
      },
      resolve: (url) => this.#fromRoot(url, scope.page),
    })
    const request: RenderRequest = { id, root: builder.build(branch) }
    if (provider) request.page = pageInfoOf(this.#site, scope.page)
    const render = (
      given: RenderRequest,
      warn: (message: string) => void,
    ): Promise<ServerOutput> =>
      loaded
        ? (settle(() =>
            loaded.adapter.render(loaded, given, {
              isIsland: Boolean(mode),
              watchConsole: watchConsole(warn),
            }),
          ) as Promise<ServerOutput>)
        : Promise.resolve({ html: '' })
    if (tags.length > 1) {
      const probe = async (root: ComponentNode): Promise<string> =>
        (await render({ ...request, root }, () => {})).html
      request.root = await breakParagraphs(request.root, probe)
    }

    // A component may change its props, and the browser must get them as they were written.
    const sent = mode && JSON.stringify(request)
    const output = await render(request, (message) => warnOfTag(this.#site, root, message))
    const rooted = (html: string, isHydrated: boolean): string =>
      loaded ? rootReferences(this.#site, html, loaded.compiled, isHydrated) : html
    const island =
      mode && this.#islandModule(root.name, framework, loaded?.exact ?? components, provider)
    const modules = loaded
      ? [...new Set([...toList(provider), ...components.map(({ module }) => module)])]
      : []

    const filler = new SlotFiller(builder.slots, Boolean(mode))
    const html = filler.fill(rooted(output.html, Boolean(mode)))
    const portals = Object.entries(output.portals ?? {}).map(([target, inner]) => [
      target,
      filler.fill(rooted(inner, Boolean(mode))),
    ])
    const marker = this.#site.trees.record({
      id,
      from: scope.page.entry.from,
      need: { name: root.name, mode: mode ?? 'static', modules, island },
      head: rooted(output.head ?? '', false),
      portals: Object.fromEntries(portals),
    })
    if (island && sent) {
      return marker + islandElement(root.name, mode, island.key, sent, html + filler.unused())
    }
    return /^<html[\s>]/.test(html) ? `<!doctype html>${marker}${html}` : marker + html
  }

  #islandModule(
    name: string,
    framework: Framework,
    components: Component[],
    provider: string | undefined,
  ): IslandModule {
    // Paths count from the root, so that the names of files are the same on every machine.
    const { root } = this.#site.host
    const portable = components.map((component) =>
      keyOf({
        ...component,
        module: isAbsolute(component.module)
          ? displayPath(component.module, root)
          : component.module,
      }),
    )
    const key = `${name.replace(/\W/g, '')}-${digest([framework, provider && displayPath(provider, root), ...portable].join(), 8)}`
    return { key, framework, components, provider }
  }

  #fromRoot(url: string, { entry }: Page): string {
    const { resolver } = this.#site
    const reference = parseReference(withoutPlaceholder(url))
    if (!reference?.path) return url
    return resolver.format({ ...reference, path: resolver.resolve(reference.path, entry.from) })
  }
}

function pageInfoOf({ host, scope }: Site, { fields, locals }: Page): PageInfo {
  const text = (key: string, fallback?: unknown): string | undefined => {
    const value = locals?.[key] ?? fields[key] ?? fallback
    return value == null ? undefined : String(value)
  }
  const pathname = fields.url ?? '/'
  const url = host.base.startsWith('/') ? host.base + pathname.slice(1) : pathname
  return { url, pathname, title: text('title'), lang: text('lang', scope.metadata.lang) }
}
