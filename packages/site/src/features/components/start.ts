import { andThen, type MaybePromise } from '@pagewright/base/tasks'
import { toList } from '@pagewright/base/values'
import type { SourceFile } from '@pagewright/core/parts'
import type { Page } from '../../model/page.ts'
import type { Project } from '../../model/state.ts'
import type { Site } from '../../render/site.ts'
import type { ActiveFeature } from '../contract.ts'
import { completeDocument } from './complete-document.ts'
import { renderLayout } from './component-layout.ts'
import { ComponentLibrary } from './component-library.ts'
import { CAPITALIZED_TAG } from './find-tags.ts'
import { asStaticTree, flattenIslands } from './markup.ts'
import { TagReader } from './read-tags.ts'
import { type ComponentSources, Registry } from './registry.ts'
import { createScope } from './tag.ts'
import { TreeRenderer } from './tree-renderer.ts'

export async function startComponents(
  { host, markdown, options, templates }: Project,
  sources: ComponentSources | undefined,
  providers: string | string[] | undefined,
): Promise<ActiveFeature> {
  if (sources) markdown.keepCapitalizedTags()
  templates.library.takesComponents = Boolean(sources)
  const mdx = options.markdown?.mdx ? await import('./mdx/mdx-renderer.ts') : undefined
  /** The Markdown files outside the content folder that MDX imports. */
  const partials = new Map<string, SourceFile>()
  const loader = host.components()
  const list = (): Registry =>
    new Registry(sources ?? [], host.root, (file) => loader.exportsOf(file))
  let registry = list()
  return {
    inputs: () => [...partials.keys(), ...(host.isDev ? [] : registry.files)],
    notice(change) {
      // An edit may add or remove an export.
      const isListed = registry.covers(change.path)
      if (isListed) registry = list()
      return loader.notice(change) || isListed
    },
    stepsFor(site) {
      const library = new ComponentLibrary(site, loader, registry, toList(providers))
      const renderer = new TreeRenderer(site, library)
      const reader = new TagReader(site, registry, library)
      const mdxRenderer = mdx && new mdx.MdxRenderer(site, { registry, renderer, partials })
      if (mdxRenderer) library.foreseeWith((entries) => mdxRenderer.modulesOf(entries))
      // Set now, since a computed field may show a body before any feature's step has run.
      site.transforms.mdx =
        mdxRenderer && ((body, program, page) => mdxRenderer.render(body, program, page))
      site.transforms.flatten.push((html) => site.trees.map(flattenIslands(html), () => undefined))
      return {
        prepare: () => installTransforms(site, sources ? reader : undefined, renderer),
        plan: () => library.compileForUnpaged(),
      }
    },
  }
}

function installTransforms(
  site: Site,
  reader: TagReader | undefined,
  renderer: TreeRenderer,
): void {
  const { transforms, trees } = site
  const applies = (html: string): boolean => reader !== undefined && CAPITALIZED_TAG.test(html)
  const renderTags = (html: string, page: Page, part: 'body' | 'page'): MaybePromise<string> =>
    andThen(reader?.read(html, page) ?? [html], (content) =>
      content.length === 1 ? html : renderer.renderContent(content, createScope(page, part)),
    )
  transforms.body.push({ applies, run: (html, page) => renderTags(html, page, 'body') })
  transforms.page.push((html, page) => (applies(html) ? renderTags(html, page, 'page') : html))
  transforms.document.push((html, page) => completeDocument(trees, html, page))
  transforms.excerpt.push((html) => trees.map(flattenIslands(html), asStaticTree))
  transforms.componentLayout = (file, body, variables, page) =>
    renderLayout(site, renderer, { file, body, variables, page })
}
