import fs from 'node:fs'
import { dirname } from 'node:path'
import { isHtmlPath } from '@pagewright/base/address'
import { checkDestination, type Contents, writeFailure } from '@pagewright/base/disk'
import { combineErrors, distinctErrors, listErrors, PagewrightError } from '@pagewright/base/errors'
import { isInside } from '@pagewright/base/paths'
import { describeSource, originOf } from '@pagewright/core/parts'
import type { Finished } from '@pagewright/site'
import { normalizePath } from 'vite'
import { fillAssetNames } from '../asset-tokens.ts'
import { count } from '../messages.ts'
import { writeTypes } from '../modules/declarations.ts'
import type { Session } from '../session.ts'
import { createShellMaker, createSplicer, type Shell } from '../shell.ts'
import { OutputWriter } from './output-writer.ts'
import { createProgress, type Progress } from './progress.ts'

/** One build of the pages: rendered before Vite bundles, and written after. */
export class SiteBuild {
  /** By module id. */
  readonly shells = new Map<string, { shell: Shell; firstUser: Finished }>()
  readonly #session: Session
  readonly #progress: Progress
  readonly #shellOf = new Map<Finished, Shell>()
  readonly #splicers = new Map<Shell, ReturnType<typeof createSplicer>>()
  #writer: OutputWriter | undefined
  #outputs: Finished[] = []
  #warnings = 0
  #milliseconds = 0

  constructor(session: Session) {
    this.#session = session
    this.#progress = createProgress(session.config)
  }

  /** Everything that can fail for the content's sake happens here, before Vite empties `outDir`. */
  async render(willWrite: boolean): Promise<void> {
    const start = performance.now()
    const { host, config, options, generator } = this.#session
    if (willWrite) {
      this.#checkOutDir()
      this.#writer = new OutputWriter(await this.#session.site())
    }
    const { site, outputs, brokenLinks } = await this.#session
      .publication((done) => this.#progress.update('rendered', done))
      .finally(this.#progress.clear)
    await generator.saveCaches()

    const isStrict = options.links?.check === 'error'
    const warnings = distinctErrors([...site.report.warnings, ...(isStrict ? [] : brokenLinks)])
    const faults = [...site.report.faults.all, ...(isStrict ? brokenLinks : [])]
    if (warnings.length > 0) {
      config.logger.warn(
        `\npagewright: ${count(warnings.length, 'warning')}\n\n${listErrors(warnings, host.root)}\n`,
      )
    }
    if (faults.length > 0) throw combineErrors(faults, host.root)
    writeTypes(site)

    const shellFor = createShellMaker(options)
    for (const output of outputs) {
      if (!output.page) continue
      const shell = shellFor(output.path, output.page)
      this.#shellOf.set(output, shell)
      const id = `${normalizePath(config.root)}/${shell.path}`
      if (!this.shells.has(id)) this.shells.set(id, { shell, firstUser: output })
    }
    this.#outputs = outputs
    this.#warnings = warnings.length
    this.#milliseconds = performance.now() - start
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

  /** Vite's own message would name the shell, which the user has never seen. */
  unresolvedScript(url: string, user: Finished): PagewrightError {
    const { host, generator } = this.#session
    const documents = [
      originOf(user.file)?.document,
      ...[...generator.folders.layouts.files.values()].map((source) => source.document()),
    ]
    const document = documents.find((candidate) => candidate?.text.includes(url))
    const line = document?.text.slice(0, document.text.indexOf(url)).split('\n').length
    const message = `Cannot find the script "${url}" (while making ${describeSource(user.file, host.root)})`
    return new PagewrightError('broken_link', message, {
      ...document,
      line,
      hint: "Give its path from Vite's root, as /src/main.ts.",
    })
  }

  acceptShell(shell: Shell, transformed: string): void {
    this.#splicers.set(shell, createSplicer(shell, transformed, this.#session.host.base))
  }

  *files(): Generator<[path: string, contents: Contents]> {
    const session = this.#session
    for (const output of this.#outputs) {
      const contents = output.page
        ? this.#splicers.get(this.#shellOf.get(output)!)!(output.path, output.page)
        : output.contents
      const text =
        Buffer.isBuffer(contents) &&
        session.assetNames.size > 0 &&
        contents.includes('pagewright-asset-')
          ? contents.toString()
          : contents
      yield [
        output.path,
        typeof text === 'string' ? fillAssetNames(text, session.assetNames) : text,
      ]
    }
    for (const [path, json] of session.bodyFiles) {
      yield [path, fillAssetNames(json, session.assetNames)]
    }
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
    const made = count(pages, 'page') + (others > 0 ? ` and ${count(others, 'other file')}` : '')
    return `✓ pagewright: ${made} in ${(this.#milliseconds / 1000).toFixed(2)}s, ${count(this.#warnings, 'warning')}`
  }
}
