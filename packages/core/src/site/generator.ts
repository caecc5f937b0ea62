import { join, resolve } from 'node:path'
import { copyData, isPlainObject } from '../base/records.ts'
import { ImageStore } from '../blog/image-store.ts'
import { SITEMAP_ADDRESS } from '../blog/sitemap.ts'
import { FaultList } from '../errors/combine.ts'
import { messageOf, PagewrightError } from '../errors/error.ts'
import { placeInStack } from '../errors/stack.ts'
import { createMarkdownEngine, type MarkdownEngine } from '../markdown/engine.ts'
import { rememberResults } from '../markdown/memory.ts'
import type { Options } from '../model/options.ts'
import type { Host, Site } from '../model/site.ts'
import { Pipeline } from '../pipeline/instance.ts'
import type { Plugin } from '../pipeline/types.ts'
import type { Change } from '../scripts/call.ts'
import { ScriptRunner } from '../scripts/runner.ts'
import { SiteScripts } from '../scripts/step.ts'
import { statIfPresent } from '../source/list-files.ts'
import { TemplateLibrary } from '../templates/library.ts'
import { Templates } from '../templates/templates.ts'
import { checkOutputs } from './conflicts.ts'
import { reviseBodies } from './revise.ts'
import { Sources } from './sources.ts'
import { finishingSteps, planningSteps, type StepContext } from './steps.ts'

/** Below this, a thread costs more to start than it saves. */
const FILES_FOR_A_THREAD = 1000

/**
 * Makes a site from its sources, as often as they change. What is costly lives here and is kept:
 * parsed files, rendered Markdown, compiled templates. The cheap steps run afresh every time.
 */
export class SiteGenerator {
  readonly sources: Sources
  readonly #options: Options
  readonly #host: Host
  readonly #templates: Templates
  readonly #scripts: ScriptRunner
  readonly #lastUrls = new Map<string, string>()
  readonly #changed = new Set<string>()
  #runs = 0
  #lastLazy: Site | undefined
  #markdown: Promise<MarkdownEngine> | undefined
  #imageStore: Promise<ImageStore> | undefined

  constructor(options: Options, host: Host) {
    this.#options = options
    this.#host = host
    this.sources = new Sources(options, host)
    const library = new TemplateLibrary(this.sources.layouts, this.sources.content)
    this.#templates = new Templates(library, options.nunjucks ?? {}, true)
    this.#scripts = new ScriptRunner(join(host.cacheDir, 'scripts'))
  }

  /** Files outside the folders that the site depends on. */
  get otherInputs(): string[] {
    const described = Object.values(this.#options.collections ?? {}).flatMap((given) =>
      isPlainObject(given) && typeof given.metadata === 'string'
        ? resolve(this.#host.root, given.metadata)
        : [],
    )
    return [...described, ...this.#scripts.modules]
  }

  /** Takes note of a changed file. Returns whether the site depends on it. */
  update(change: Change): boolean {
    const isSource = this.sources.all.map((folder) => folder.update(change.path)).includes(true)
    const isScripted = this.#scripts.notice(change, this.sources.data.directory)
    const matters = isSource || isScripted || this.otherInputs.includes(change.path)
    if (matters) this.#changed.add(change.path)
    return matters
  }

  /** Looks for changes that no event told of. Returns whether there were any. */
  refresh(): boolean {
    const paths = this.sources.all.flatMap((folder) => folder.refresh())
    for (const path of paths) {
      const reason = statIfPresent(path) ? 'Modified' : 'Deleted'
      this.#scripts.notice({ path, reason }, this.sources.data.directory)
      this.#changed.add(path)
    }
    return paths.length > 0
  }

  /** The site for a dev server: it puts off whatever would need every page rendered, if it can. */
  async generateLazily(): Promise<Site> {
    const [last, changed] = [this.#lastLazy, [...this.#changed]]
    this.#lastLazy = undefined
    this.#changed.clear()
    const isRevised = last && (await reviseBodies(last, this.sources.content, changed))
    return (this.#lastLazy = isRevised ? last : await this.generate(true))
  }

  /** Faults in content are gathered in the site rather than thrown. */
  async generate(isLazy = false): Promise<Site> {
    const [options, host] = [this.#options, this.#host]
    const pipeline = new Pipeline(host.root)
      .source(this.sources.content.directory)
      .destination(host.outDir)
      .metadata(copyData(options.metadata ?? {}, new Map()))
      .env({
        NODE_ENV: host.isDev ? 'development' : 'production',
        DEBUG: options.plugins && process.env.DEBUG,
      })
    const site = this.#createSite(pipeline, await this.#loadMarkdown())
    const imageStore = options.images
      ? await (this.#imageStore ??= ImageStore.open(join(host.cacheDir, 'images')))
      : undefined
    // Only the first time is there much to render.
    const isLarge = this.#runs++ === 0 && this.sources.content.files.size >= FILES_FOR_A_THREAD
    const ahead = isLarge ? site.markdown.renderAhead() : undefined
    const context: StepContext = {
      unreadable: new Map(),
      lastUrls: this.#lastUrls,
      scripts: new SiteScripts(site, this.#scripts),
      imageStore,
    }
    try {
      context.unreadable = this.sources.readInto(site, (document) => ahead?.add(document))
      await pipeline.run(
        site.files,
        planningSteps(site, context).map((step) => guard(site, step)),
      )
    } finally {
      ahead?.stop()
    }
    if (isLazy && !context.scripts.hasPostHook && !options.plugins?.afterLayouts?.length) {
      if (options.sitemap) this.#provideSitemap(site)
    } else if (!site.fatal) {
      await pipeline.run(
        site.files,
        finishingSteps(site, context).map((step) => guard(site, step)),
      )
    }
    if (host.isDev) {
      checkOutputs(site)
      for (const { source, url } of site.entries) if (url) this.#lastUrls.set(source, url)
    }
    return site
  }

  async saveCaches(): Promise<void> {
    this.#scripts.saveCache()
    ;(await this.#markdown?.catch(() => undefined))?.saveCache()
  }

  #loadMarkdown(): Promise<MarkdownEngine> {
    const cache = { directory: this.#host.cacheDir, version: () => this.#host.configVersion() }
    return (this.#markdown ??= createMarkdownEngine(this.#options.markdown ?? {}, cache).then(
      rememberResults,
    ))
  }

  #provideSitemap(site: Site): void {
    let whole: Promise<Site> | undefined
    const find = async (path: string) => {
      const { files, fatal } = await (whole ??= this.generate())
      if (fatal) throw fatal
      return files[path] && { path, file: files[path] }
    }
    site.providers.unshift({
      name: 'the sitemap',
      match: (path) => (SITEMAP_ADDRESS.test(path) ? () => find(path.slice(1)) : undefined),
    })
  }

  #createSite(pipeline: Pipeline, markdown: MarkdownEngine): Site {
    return {
      options: this.#options,
      host: this.#host,
      contentDir: this.sources.content.directory,
      dataDir: this.sources.data.directory,
      templates: this.#templates,
      markdown,
      files: {},
      entries: [],
      sources: new Map(),
      drafts: new Map(),
      reserved: new Map(),
      metadata: pipeline.metadata(),
      data: {},
      collections: Object.create(null),
      locals: {},
      layoutChains: new Map(),
      providers: [],
      demands: [],
      bundled: new Set(),
      transforms: [],
      faults: new FaultList(),
      warnings: [],
      failed: new Set(),
      failedPatterns: [],
    }
  }
}

/** The steps after a failed one still run, so that dev knows at which addresses to show the fault. */
function guard(site: Site, step: Plugin): Plugin {
  return async (files, pipeline) => {
    try {
      await step(files, pipeline, () => {})
    } catch (cause) {
      if (site.fatal) return
      // Not ours: it came from a function in the options, such as a `filter` or a `sortBy`.
      site.fatal =
        cause instanceof PagewrightError
          ? cause
          : new PagewrightError(
              'plugin_failed',
              `The step "${step.name}" failed: ${messageOf(cause)}`,
              {
                ...placeInStack(cause, site.host.root),
                hint: 'Check the functions that the options give to it.',
                cause,
              },
            )
      site.faults.add(site.fatal)
    }
  }
}
