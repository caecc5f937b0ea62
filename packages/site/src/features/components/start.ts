import { andThen, type MaybePromise } from '@pagewright/base/tasks'
import { toList } from '@pagewright/base/values'
import type { Page } from '../../model/page.ts'
import type { Project } from '../../model/state.ts'
import type { Site } from '../../render/site.ts'
import type { ActiveFeature } from '../contract.ts'
import { completeDocument } from './complete-document.ts'
import { ComponentLibrary } from './component-library.ts'
import { CAPITALIZED_TAG } from './find-tags.ts'
import { renderLayout } from './layouts.ts'
import { asStaticTree, flattenIslands } from './markup.ts'
import { TagReader } from './read-tags.ts'
import { type ComponentSources, Registry } from './registry.ts'
import { createScope } from './tag.ts'
import { TreeRenderer } from './tree-renderer.ts'

export function startComponents(
  { host, markdown, templates }: Project,
  sources: ComponentSources,
  providers: string | string[] | undefined,
): ActiveFeature {
  markdown.keepCapitalizedTags()
  templates.library.takesComponents = true
  const loader = host.components()
  const list = (): Registry => new Registry(sources, host.root, (file) => loader.exportsOf(file))
  let registry = list()
  return {
    inputs: () => (host.isDev ? [] : registry.files),
    notice(change) {
      // An edit may add or remove an export.
      const isListed = registry.covers(change.path)
      if (isListed) registry = list()
      return loader.notice(change) || isListed
    },
    stepsFor(site) {
      const library = new ComponentLibrary(site, loader, registry, toList(providers))
      const renderer = new TreeRenderer(site, library)
      const reader = new TagReader(site, registry)
      return {
        prepare: () => installTransforms(site, reader, renderer),
        plan: () => library.compileForUnpaged(),
      }
    },
  }
}

function installTransforms(site: Site, reader: TagReader, renderer: TreeRenderer): void {
  const { transforms, trees } = site
  const applies = (html: string): boolean => CAPITALIZED_TAG.test(html)
  const renderTags = (html: string, page: Page, part: 'body' | 'page'): MaybePromise<string> =>
    andThen(reader.read(html, page), (content) =>
      content.length === 1 ? html : renderer.renderContent(content, createScope(page, part)),
    )
  transforms.body.push({ applies, run: (html, page) => renderTags(html, page, 'body') })
  transforms.page.push((html, page) => (applies(html) ? renderTags(html, page, 'page') : html))
  transforms.document.push((html, page) => completeDocument(trees, html, page))
  transforms.excerpt.push((html) => trees.map(flattenIslands(html), asStaticTree))
  transforms.export.push((html) => trees.map(flattenIslands(html), () => undefined))
  transforms.componentLayout = (file, body, variables, page) =>
    renderLayout(site, renderer, { file, body, variables, page })
}
