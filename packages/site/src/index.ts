// What the Vite plugin uses.
export { islandNamesIn } from './features/components/island-names.ts'
export type { LayoutProps } from './features/components/component-layout.ts'
export { areParts, fromRoot, Registry } from './features/components/registry.ts'
export type { PagesApi } from './features/pages-option/api-types.ts'
export type { Finished } from './finish/crawl.ts'
export {
  checkBodies,
  checkOnePage,
  type Publication,
  publish,
  publishOne,
} from './finish/publish.ts'
export { SiteGenerator } from './generator.ts'
export { type FinishedPage, HIDDEN_URL, type TagPosition } from './links/last-pass.ts'
export type { ExtractedTag } from './links/extract-tags.ts'
export { prefixesFor } from './links/placeholders.ts'
export { fileOfFsUrl, IS_STYLESHEET, urlForVite } from './links/project-files.ts'
export type { Slot } from './links/slots.ts'
export type { CompiledModules, ComponentLoader, ComponentNeed } from './model/component-loader.ts'
export type { IslandModule } from './model/component-loader.ts'
export type { Framework, RenderNode, RenderRequest, TreeModules } from './model/component-tree.ts'
export type { ServerAdapter, ServerContext } from './model/component-tree.ts'
export { type Change, type Host, siteUrlOf } from './model/host.ts'
export type { Page } from './model/page.ts'
export type { SiteCollection, UserEntry } from './model/site-options.ts'
export { checkOptions, type Options } from './options.ts'
export type { Site } from './render/site.ts'
export { type AppPage, appPagesOf } from './views/app-pages.ts'
export { describeOutput } from './views/describe-output.ts'
export type { LiveBody } from './views/mounted-body.ts'
export { PublicData, ROOT_TOKEN } from './views/public-data.ts'
export { EntryLink, PublicImage } from './views/public-values.ts'
