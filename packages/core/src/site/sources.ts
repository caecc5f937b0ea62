import { join, resolve } from 'node:path'
import { extensionOf, isInside, withoutExtension } from '../base/paths.ts'
import { copyData, type Data, setOwn } from '../base/records.ts'
import { displayPath, PagewrightError } from '../errors/error.ts'
import { isHidden } from '../model/address.ts'
import type { Options } from '../model/options.ts'
import type { Host, Site } from '../model/site.ts'
import { createFile, originOf } from '../pipeline/files.ts'
import { modeOf } from '../pipeline/read.ts'
import type { File } from '../pipeline/types.ts'
import { dataFormatOf } from '../source/data.ts'
import { type Document, languageOf } from '../source/document.ts'
import { Folder } from '../source/folder.ts'
import type { SourceFile } from '../source/source-file.ts'

/** The folders that a site is made from. Each build gets fresh copies of what they hold. */
export class Sources {
  readonly content: Folder
  readonly layouts: Folder
  readonly data: Folder
  readonly all: Folder[]
  readonly #public: Folder | undefined

  constructor(options: Options, { root, outDir, publicDir }: Host) {
    const open = (name: 'content' | 'layouts' | 'data'): Folder => {
      const directory = resolve(root, options[name] ?? name)
      const held = [root, outDir].find((path) => isInside(path, directory))
      if (!held) return new Folder(directory)
      const message = `The option "${name}" names a folder that holds ${held === root ? 'the whole project' : 'the output'}.`
      throw new PagewrightError('invalid_option', message, {
        hint: `Give it a folder of its own, such as "${name}".`,
      })
    }
    this.content = open('content')
    this.layouts = open('layouts')
    this.data = open('data')
    this.#public = publicDir ? new Folder(publicDir, () => false) : undefined
    this.all = [this.content, this.layouts, this.data, ...(this.#public ? [this.#public] : [])]
  }

  /** Fills `site` with files and data. Gives the sources that could not be read, with why. */
  readInto(site: Site, onMarkdown?: (document: Document) => void): Map<string, PagewrightError> {
    const unreadable = new Map<string, PagewrightError>()
    for (const [name, source] of this.content.files) {
      try {
        const file = readSource(site, name, source)
        if (file) setOwn(site.files, name, file)
        const document = file && originOf(file)!.document
        if (document && languageOf(name) === 'markdown') onMarkdown?.(document)
      } catch (error) {
        site.faults.add(error)
        unreadable.set(name, error as PagewrightError)
      }
    }
    for (const [name, source] of this.#public?.files ?? []) site.reserved.set(name, source.file)
    for (const page of site.host.appPages()) site.reserved.set(page, join(site.host.root, page))
    for (const [name, source] of this.layouts.files) {
      // A layout that cannot be read is reported by the pages that use it.
      if (languageOf(name)) site.warnings.push(...warningsOf(source))
    }
    this.#readData(site)
    for (const fault of this.all.flatMap((folder) => folder.faults)) site.faults.add(fault)
    return unreadable
  }

  #readData(site: Site): void {
    const owners = new Map<string, string>()
    for (const [name, source] of this.data.files) {
      if (!dataFormatOf(extensionOf(name))) continue
      const keys = withoutExtension(name).split('/')
      const rival = keys
        .map((_, index) => owners.get(keys.slice(0, index + 1).join('/')))
        .find(Boolean)
      if (rival) {
        const message = `${displayPath(rival, site.host.root)} gives this part of \`data\` already.`
        site.faults.add(
          new PagewrightError('invalid_data', message, {
            file: source.file,
            hint: 'Merge the two, or rename one.',
          }),
        )
        continue
      }
      owners.set(keys.join('/'), source.file)

      let parent = site.data
      for (const key of keys.slice(0, -1)) {
        if (!Object.hasOwn(parent, key)) setOwn(parent, key, {})
        parent = parent[key] as Data
      }
      try {
        const { value, warning } = source.data()
        if (warning) site.warnings.push(warning)
        setOwn(parent, keys.at(-1)!, copyData(value))
      } catch (fault) {
        site.faults.add(fault)
        // The pages that read it show its fault, and the others are none the worse.
        const get = (): never => {
          throw fault
        }
        Object.defineProperty(parent, keys.at(-1)!, { get, enumerable: true, configurable: true })
      }
    }
  }
}

function readSource(site: Site, name: string, source: SourceFile): File | undefined {
  const isPage = languageOf(name) !== undefined
  if (!isPage && isHidden(name)) return undefined
  const document = isPage ? source.document() : null
  const origin = { file: source.file, source: name, document: document ?? undefined }
  const file = createFile(
    document ? copyData(document.fields) : {},
    document?.body ?? source,
    origin,
  )
  if (document) site.warnings.push(...document.warnings)
  else if (isPage) {
    const details = { file: source.file, hint: 'If it should be a page, save it as UTF-8 text.' }
    site.warnings.push(
      new PagewrightError(
        'invalid_encoding',
        'The file is binary, so it is copied as it is.',
        details,
      ),
    )
  }
  // Only plugins and the functions in `defaults` have a use for these.
  if (site.options.plugins || site.options.defaults) {
    file.stats ??= Object.assign(Object.create(Object.getPrototypeOf(source.stats)), source.stats)
    file.mode ??= modeOf(source.stats)
  }
  return file
}

function warningsOf(source: SourceFile): PagewrightError[] {
  try {
    return source.document()?.warnings ?? []
  } catch {
    return []
  }
}
