import type { MarkdownEngine, Templates } from '@pagewright/core/parts'
import type { Catalog } from './catalog.ts'
import type { Drafts } from './held-back.ts'
import type { EntryIndex } from './entry-index.ts'
import type { Folders } from './folders.ts'
import type { Host } from './host.ts'
import type { Locales } from './locales.ts'
import type { Outputs } from './outputs.ts'
import type { RenderedTrees } from './rendered-trees.ts'
import type { Report } from './report.ts'
import type { Scope } from './scope.ts'
import type { SiteOptions } from './site-options.ts'
import type { Transforms } from './transforms.ts'

/** What lasts from one state of the site to the next. */
export interface Project {
  readonly options: SiteOptions
  readonly host: Host
  readonly folders: Folders
  readonly templates: Templates
  readonly markdown: MarkdownEngine
  readonly entryIndex: EntryIndex
}

/** One state of the sources, on its way to being a site. An edit makes a new one. */
export interface SiteState extends Project {
  readonly drafts: Drafts
  readonly locales: Locales
  readonly catalog: Catalog
  readonly scope: Scope
  readonly outputs: Outputs
  readonly transforms: Transforms
  readonly trees: RenderedTrees
  readonly report: Report
}
