import { relative } from 'node:path'
import { outputOf, urlOf } from '@pagewright/base/address'
import { locateError, PagewrightError } from '@pagewright/base/errors'
import { toPosix } from '@pagewright/base/paths'
import { copyData, type Data } from '@pagewright/base/values'
import { createFile, type File, originOf, placeOfField, textOf } from '@pagewright/core/parts'
import { pageOf } from '../../model/page.ts'
import { createPage } from '../../render/create-page.ts'
import type { Site } from '../../render/site.ts'
import { type Outcome, pathLocals } from './call.ts'
import { extractScripts, type Script } from './extract.ts'
import { moduleOf } from './load.ts'
import type { ScriptRunner } from './runner.ts'

const HOOK = /^_?(pre|post)Generate\.(?:ejs|njk)$/

interface Scripted {
  entry: File
  scripts: Script[]
}

/** The templates of one site that have a script or a `generate` key, and what they share. */
export class SiteScripts {
  readonly #site: Site
  readonly #runner: ScriptRunner
  readonly #stages: Record<string, Scripted[]> = { pre: [], main: [], post: [] }
  readonly #global: Data = {}
  readonly #outcomes: Outcome[] = []

  constructor(site: Site, runner: ScriptRunner) {
    this.#site = site
    this.#runner = runner
  }

  get hasPostHook(): boolean {
    return this.#stages.post!.length > 0
  }

  /** Says early, and erring towards yes, that code will see the entries. */
  announce(): void {
    const { catalog } = this.#site
    catalog.isSeenByCode ||= catalog.entries.some(
      (entry) => !pageOf(entry)!.isMarkdown && /<script\s[^>]*generate/i.test(textOf(entry)),
    )
  }

  /** Takes the scripts out of the templates, and their modules out of the output. */
  collect(): void {
    const site = this.#site
    for (const entry of site.catalog.entries) {
      const page = pageOf(entry)!
      if (
        page.isMarkdown ||
        page.fault ||
        typeof page.body === 'string' ||
        !/\.(?:njk|ejs)$/i.test(entry.source)
      ) {
        continue
      }
      const { template, scripts } = extractScripts(page.body)
      const hook = HOOK.exec(entry.source)?.[1]
      if (scripts.length === 0 && !entry.generate) continue
      page.body = template
      if (hook || entry.generate) site.outputs.withdraw(entry)
      this.#stages[hook ?? 'main']!.push({ entry, scripts })
      for (const { source } of scripts) {
        if ('src' in source) this.#withhold([moduleOf(site.host, page.document, source.src)])
      }
    }
    if (Object.values(this.#stages).flat().length === 0) return
    site.scope.locals.global = this.#global
    site.catalog.isSeenByCode = true
  }

  async run(stage: 'pre' | 'main' | 'post'): Promise<void> {
    const site = this.#site
    if (stage === 'post') this.#global.filesWritten = Object.keys(site.outputs.files).sort()
    for (const { entry, scripts } of this.#stages[stage]!) {
      try {
        for (const script of scripts) {
          const outcome = await this.#runner.run(
            site,
            entry,
            script,
            this.#global,
            this.#outcomes,
            stage !== 'post',
          )
          this.#outcomes.push(outcome)
          this.#apply(entry, outcome)
        }
        if (stage === 'main') this.#publishSingle(entry, scripts)
      } catch (error) {
        site.report.failPattern(
          String(entry.generate ?? ''),
          locateError(error, placeOfField(entry, 'generate')),
        )
      }
    }
  }

  /** A script's modules may lie beside its template, and are no more published than it is. */
  #withhold(modules: string[]): void {
    for (const file of modules) {
      this.#runner.modules.add(file)
      if (/\.[cm]?[jt]s$/.test(file)) {
        delete this.#site.outputs.files[
          toPosix(relative(this.#site.folders.content.directory, file))
        ]
      }
    }
  }

  #apply(entry: File, { pages, siteFiles, global, modules }: Outcome): void {
    const site = this.#site
    this.#withhold(modules)
    Object.assign(this.#global, copyData(global, new Map()))
    for (const [path, locals] of pages) {
      site.outputs.add(
        path,
        createPage(site.renderer, entry, path, { locals: copyData(locals, new Map()) }),
      )
    }
    for (const [path, contents] of siteFiles) {
      site.outputs.add(path, createFile({ url: urlOf(path) }, contents, originOf(entry)))
    }
  }

  /** `generate: about`, with no `*`, is one page. */
  #publishSingle(entry: File, scripts: Script[]): void {
    if (!entry.generate) return
    const address = String(entry.generate)
    if (!address.includes('*')) {
      const path = outputOf(address)
      this.#site.outputs.add(
        path,
        createPage(this.#site.renderer, entry, path, { locals: pathLocals(entry, address) }),
      )
      entry.url = urlOf(path)
    } else if (scripts.length === 0) {
      const details = {
        ...placeOfField(entry, 'generate'),
        hint: 'Add a <script generate> that calls generatePages().',
      }
      this.#site.report.warnings.push(
        new PagewrightError(
          'script_failed',
          'This template has no script, so it makes no pages.',
          details,
        ),
      )
    }
  }
}
