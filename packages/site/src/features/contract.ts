import type { MaybePromise } from '@pagewright/base/tasks'
import type { Change } from '../model/host.ts'
import type { Rule } from '../model/rules.ts'
import type { Project } from '../model/state.ts'
import type { Site } from '../render/site.ts'

/** All that the rest of the site knows of a feature. `Own` is its part of the options. */
export interface Feature<Own = {}> {
  /** The check of each of its options. */
  rules: Record<keyof Own, Rule>
  /** Called once for a dev server or a build. Gives nothing if the site has no use for it. */
  start(options: Own, project: Project): MaybePromise<ActiveFeature | undefined>
}

/** A feature in use, with whatever it keeps from one state of the site to the next. */
export interface ActiveFeature {
  stepsFor(site: Site): FeatureSteps
  /** Files outside the site's folders that it depends on. */
  inputs?(): Iterable<string>
  /** Told of each changed file. Returns whether it depends on that file. */
  notice?(change: Change): boolean
  saveCache?(): void
}

/** Each step is run for all the features, in the order of the list, before the next. */
export interface FeatureSteps {
  /** Entries have their dates, and no addresses. It may still make one a draft. */
  select?(): void
  /** Entries have their addresses and bodies, and no feature has added a page. */
  prepare?(): MaybePromise<void>
  /** Adds files, providers and transforms. No layout has run. */
  plan?(): MaybePromise<void>
  /** Every page is known, those of routes too. In dev that takes a crawl after each edit... */
  finish?(): MaybePromise<void>
  /** ...unless it, or a deriver, only writes these addresses, and so can wait until one is asked for. */
  finishes?: { name: string; addresses: RegExp }
}
