import { resolve } from 'node:path'
import { statIfPresent } from '@pagewright/base/disk'
import { createMarkdownEngine, SourceFile, Templates } from '@pagewright/core/parts'
import type { ActiveFeature, FeatureSteps } from './features/contract.ts'
import { FEATURES } from './features/list.ts'
import { checkOutputs } from './finish/check-outputs.ts'
import { postProcessAlone } from './finish/post-process.ts'
import { EntryIndex } from './model/entry-index.ts'
import { Folders } from './model/folders.ts'
import type { Change, Host } from './model/host.ts'
import { collectionSettingsOf } from './model/membership.ts'
import type { Output, Outputs } from './model/outputs.ts'
import type { Project } from './model/state.ts'
import type { Options } from './options.ts'
import { planSite } from './plan/plan-site.ts'
import { startReadAhead } from './plan/read-ahead.ts'
import { reviseBodies } from './plan/revise.ts'
import type { Site } from './render/site.ts'
import { createSiteFilters } from './render/site-filters.ts'

/**
 * Makes a site from its sources, as often as they change. What is costly lives here and is kept:
 * parsed files, rendered Markdown, compiled templates. The cheap steps run afresh every time.
 */
export class SiteGenerator {
  readonly folders: Folders
  readonly #options: Options
  readonly #host: Host
  readonly #lastUrls = new Map<string, string>()
  readonly #changed = new Set<string>()
  /** The files in `otherInputs`, as they were when first used. */
  readonly #others = new Map<string, SourceFile>()
  #project: Promise<Project> | undefined
  #features: ActiveFeature[] = []
  #plans = 0
  #soundPaths: string[] = []
  #lastLazy: Site | undefined
  /** Dev's site with nothing put off, made when the sitemap or the search index is asked for. */
  #whole: Promise<Site> | undefined
  /** What the post-processors make of the whole site. */
  #postProcessed: Promise<Output[]> | undefined

  constructor(options: Options, host: Host) {
    this.#options = options
    this.#host = host
    this.folders = new Folders(options, host)
  }

  /** Files outside the folders that the site depends on. */
  get otherInputs(): string[] {
    const described = collectionSettingsOf(this.#options).flatMap(({ metadata }) =>
      typeof metadata === 'string' ? resolve(this.#host.root, metadata) : [],
    )
    return [...described, ...this.#features.flatMap((feature) => [...(feature.inputs?.() ?? [])])]
  }

  /** Takes note of a changed file. Returns whether the site depends on it. */
  update(change: Change): boolean {
    const verdicts = [
      ...this.folders.all.map((folder) => folder.update(change.path)),
      ...this.#features.map((feature) => feature.notice?.(change)),
    ]
    const matters = verdicts.includes(true) || this.otherInputs.includes(change.path)
    if (matters) this.#changed.add(change.path)
    this.#others.delete(change.path)
    return matters
  }

  /** Looks for changes that no event told of. Returns whether there were any. */
  refresh(): boolean {
    const others = [...this.#others].flatMap(([path, source]) => (source.isStale() ? path : []))
    for (const path of others) this.#others.delete(path)
    const paths = [...this.folders.all.flatMap((folder) => folder.refresh()), ...others]
    for (const path of paths) {
      const reason = statIfPresent(path) ? 'Modified' : 'Deleted'
      for (const feature of this.#features) feature.notice?.({ path, reason })
      this.#changed.add(path)
    }
    return paths.length > 0
  }

  /** Has the next plan call the functions that collections have as `entries` again. */
  refetch(): void {
    for (const feature of this.#features) feature.refetch?.()
    this.#lastLazy = undefined
  }

  /** The site for a dev server: it puts off whatever would need every page rendered, if it can. */
  async generateLazily(): Promise<Site> {
    const [last, changed] = [this.#lastLazy, [...this.#changed]]
    this.#lastLazy = this.#whole = this.#postProcessed = undefined
    this.#changed.clear()
    const isRevised = last && (await reviseBodies(last, changed))
    return (this.#lastLazy = isRevised ? last : await this.generate(true))
  }

  /** Faults in content are gathered in the site's report rather than thrown. */
  async generate(isLazy = false): Promise<Site> {
    const project = await (this.#project ??= this.#start())
    // Only the first plan has much Markdown to render.
    const ahead = this.#plans++ === 0 ? startReadAhead(project) : undefined
    const { site, steps } = await planSite(project, {
      features: this.#features,
      lastUrls: this.#lastUrls,
      isLazy,
      ahead,
    }).finally(ahead?.stop)

    if (isLazy) this.#finishOnRequest(site.outputs, steps)
    if (this.#host.isDev) {
      this.#checkOutputs(site)
      for (const path of this.otherInputs) {
        const file = this.#others.get(path) ?? new SourceFile(path)
        this.#others.set(path, file)
        file.noteVersion()
      }
      for (const { source, fields } of site.catalog.entries) {
        if (fields.url) this.#lastUrls.set(source, fields.url)
      }
    }
    return site
  }

  async saveCaches(): Promise<void> {
    for (const feature of this.#features) feature.saveCache?.()
    ;(await this.#project?.catch(() => undefined))?.markdown.finish()
  }

  async #start(): Promise<Project> {
    const [options, host, folders] = [this.#options, this.#host, this.folders]
    const cache = { directory: host.cacheDir, version: () => host.configVersion() }
    const access = { root: host.root, mayRead: host.mayInclude }
    const markdown = await createMarkdownEngine(options.markdown ?? {}, cache, access)
    const entryIndex = new EntryIndex()
    const templates = new Templates(folders, options.nunjucks ?? {}, {
      timeZone: options.timeZone,
      filters: createSiteFilters(entryIndex, options.timeZone),
    })
    const project = { options, host, folders, templates, markdown, entryIndex }
    const started = await Promise.all(FEATURES.map((feature) => feature.start(options, project)))
    this.#features = started.filter((feature) => feature !== undefined)
    return project
  }

  /** Most edits move no page, and then there is nothing new to find. */
  #checkOutputs(site: Site): void {
    const { outputs, report } = site
    const paths = [...outputs.reserved.keys(), '', ...outputs.files.keys()]
    const known = this.#soundPaths
    if (paths.length === known.length && paths.every((path, at) => path === known[at])) return
    const problems = (): number => report.faults.all.length + report.warnings.length
    const before = problems()
    checkOutputs(site)
    if (problems() === before) this.#soundPaths = paths
  }

  /** Serves the files of the steps that dev has put off, from a whole site that is made on request. */
  #finishOnRequest({ routes }: Outputs, features: FeatureSteps[]): void {
    const find = async (path: string): Promise<Output | undefined> => {
      const whole = (this.#whole ??= this.generate())
      const site = await whole
      // An edit came while the site was being made.
      if (whole !== this.#whole) return find(path)
      if (site.report.fatal) throw site.report.fatal
      const file = site.outputs.get(path)
      if (file) return { path, file }
      return (await (this.#postProcessed ??= postProcessAlone(site))).find(
        (output) => output.path === path,
      )
    }
    for (const { name, addresses } of features.flatMap(({ finishes }) => finishes ?? [])) {
      routes.unshift({
        name,
        match: (path) => (addresses.test(path) ? () => find(path.slice(1)) : undefined),
      })
    }
  }
}
