import type { Data } from '@pagewright/base/values'
import { Resolver } from '../links/resolver.ts'
import { Catalog } from '../model/catalog.ts'
import { Drafts } from '../model/held-back.ts'
import { Locales } from '../model/locales.ts'
import { Outputs } from '../model/outputs.ts'
import { RenderedTrees } from '../model/rendered-trees.ts'
import { Report } from '../model/report.ts'
import { Scope } from '../model/scope.ts'
import type { Project, SiteState } from '../model/state.ts'
import { Transforms } from '../model/transforms.ts'
import { Renderer } from './renderer.ts'

/**
 * One state of a site, in parts. A function takes the parts that it needs, so its signature shows
 * what it may change.
 */
export interface Site extends SiteState {
  readonly resolver: Resolver
  readonly renderer: Renderer
}

export function createSite(project: Project, metadata: Data, lateDrafts: Drafts['late']): Site {
  const state: SiteState = {
    ...project,
    drafts: new Drafts(project, lateDrafts),
    locales: new Locales(),
    catalog: new Catalog(),
    scope: new Scope(metadata),
    outputs: new Outputs(project.host.root),
    transforms: new Transforms(),
    trees: new RenderedTrees(),
    report: new Report(project.host.root),
  }
  const resolver = new Resolver(state)
  return { ...state, resolver, renderer: new Renderer({ ...state, resolver }) }
}
