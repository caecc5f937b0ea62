import fs from 'node:fs'
import { dirname } from 'node:path'
import { isHtmlPath } from '@pagewright/base/address'
import { checkDestination, type Contents, writeFailure } from '@pagewright/base/disk'
import type { PagewrightError } from '@pagewright/base/errors'
import { isInside } from '@pagewright/base/paths'
import {
  type AppPage,
  appPagesOf,
  checkBodies,
  type ComponentNeed,
  type Finished,
  type FinishedPage,
} from '@pagewright/site'
import { normalizePath } from 'vite'
import { showTagsToUnoCss } from '../html-entries/other-plugins.ts'
import {
  htmlEntriesOf,
  type HtmlEntry,
  planHtmlEntries,
  type SplicePlan,
} from '../html-entries/plan-entries.ts'
import { Splicer } from '../html-entries/splice.ts'
import { writeTypes } from '../modules/declarations.ts'
import type { Session } from '../session/session.ts'
import { count } from '../terminal/messages.ts'
import { createAppPageWriter } from './app-html.ts'
import { OutputWriter } from './output-writer.ts'
import { ProblemLog } from './problem-log.ts'
import { createProgress, type Progress } from './progress.ts'

/** One build of the pages: rendered before Vite bundles, and written after. */
export class SiteBuild {
  /** By module id. */
  readonly htmlEntries = new Map<string, HtmlEntry>()
  readonly splicer: Splicer
  readonly #session: Session
  readonly #problems: ProblemLog
  readonly #progress: Progress
  #plans = new Map<string, SplicePlan>()
  #writer: OutputWriter | undefined
  #outputs: Finished[] = []
  #appPages: AppPage[] = []
  #appHtml = ''
  #milliseconds = 0

  constructor(session: Session) {
    this.#session = session
    this.splicer = new Splicer(session.host.base)
    this.#problems = new ProblemLog(session.host, session.config.logger)
    this.#progress = createProgress(session.config)
  }

  /** Everything that can fail for the content's sake happens here, before Vite empties `outDir`. */
  async render(willWrite: boolean): Promise<void> {
    const start = performance.now()
    const { config, options, generator } = this.#session
    if (willWrite) {
      this.#checkOutDir()
      this.#writer = new OutputWriter(await this.#session.site())
    }
    const { site, outputs, brokenLinks } = await this.#session
      .publication((done) => this.#progress.update('rendered', done))
      .finally(this.#progress.clear)
    await generator.saveCaches()
    this.#appPages = await appPagesOf(site)

    this.#tell(site.report.warnings, site.report.faults.all, brokenLinks)
    writeTypes(site)

    const pages = new Map(
      outputs.flatMap(({ path, page }) => (page ? [[path, page] as const] : [])),
    )
    this.#plans = planHtmlEntries(pages, options)
    for (const htmlEntry of [...new Set(this.#plans.values())].flatMap(htmlEntriesOf)) {
      this.htmlEntries.set(`${normalizePath(config.root)}/${htmlEntry.path}`, htmlEntry)
      this.#session.bundleInputs.htmlEntries.set(htmlEntry.path, htmlEntry)
    }
    await showTagsToUnoCss(config, pages.values(), 'pagewright.html')
    this.#outputs = outputs
    this.#milliseconds = performance.now() - start
  }

  /** Checks the links in the bodies that the app imports, which are known only once it is bundled. */
  async checkImportedBodies(): Promise<void> {
    const site = await this.#session.site()
    const unpaged = [...this.#session.importedBodies].filter(({ fields }) => !fields.url)
    this.#tell(this.#session.moduleWarnings.splice(0), [], await checkBodies(site, unpaged))
  }

  #tell(
    warnings: PagewrightError[],
    faults: PagewrightError[],
    brokenLinks: PagewrightError[],
  ): void {
    if (this.#session.options.links?.check === 'error') {
      this.#problems.tell(warnings, [...faults, ...brokenLinks])
    } else this.#problems.tell([...warnings, ...brokenLinks], faults)
  }

  #checkOutDir(): void {
    const { host, config, generator } = this.#session
    const { content, layouts, data } = generator.folders
    if (config.build.emptyOutDir ?? isInside(host.outDir, host.root)) {
      checkDestination(host.outDir, [content.directory, layouts.directory, data.directory])
    }
    let existing = host.outDir
    while (!fs.existsSync(existing)) existing = dirname(existing)
    try {
      if (!fs.statSync(existing).isDirectory()) throw new Error('it is a file, not a folder.')
      fs.accessSync(existing, fs.constants.W_OK)
    } catch (cause) {
      throw writeFailure(existing, cause)
    }
  }

  get needsApp(): boolean {
    return this.#appPages.length > 0
  }

  /** Takes the app's `index.html` as Vite has made it, for the collections with `page: 'app'`. */
  acceptApp(html: string | Uint8Array): void {
    this.#appHtml = Buffer.from(html).toString()
  }

  *files(): Generator<[path: string, contents: Contents]> {
    const session = this.#session
    for (const output of this.#outputs) {
      const { path } = output
      const contents = output.page ? this.#complete(path, output.page) : output.contents
      const isText =
        typeof contents === 'string' ||
        (Buffer.isBuffer(contents) && session.bundleInputs.holdsTokens(contents))
      yield [path, isText ? session.fillAssetNames(String(contents), path) : contents]
    }
    const htmlOf = createAppPageWriter(this.#appHtml, session.host.base)
    for (const page of this.#appPages) {
      yield [page.path, session.fillAssetNames(htmlOf(page), page.path)]
    }
    for (const [path, json] of session.bodyFiles) yield [path, session.fillAssetNames(json, path)]
  }

  #complete(path: string, page: FinishedPage): string {
    const head = this.#session.componentTags(page, path)
    return this.splicer.complete(path, page, this.#plans.get(path)!, head)
  }

  get componentNeeds(): ComponentNeed[] {
    return [...new Set(this.#outputs.map(({ page }) => page?.components ?? []))].flat()
  }

  async write(directory: string): Promise<void> {
    const start = performance.now()
    let done = 0
    await this.#writer!.write(directory, this.files(), () =>
      this.#progress.update('wrote', ++done),
    ).finally(this.#progress.clear)
    this.#milliseconds += performance.now() - start
  }

  async close(): Promise<void> {
    await this.#writer?.close()
  }

  summary(): string {
    const pages = this.#outputs.filter(({ path }) => isHtmlPath(path)).length
    const others = this.#outputs.length - pages
    const made =
      count(pages + this.#appPages.length, 'page') +
      (others > 0 ? ` and ${count(others, 'other file')}` : '')
    return `✓ pagewright: ${made} in ${(this.#milliseconds / 1000).toFixed(2)}s, ${count(this.#problems.warnings, 'warning')}`
  }
}
