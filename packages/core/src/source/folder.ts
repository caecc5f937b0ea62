import { relative, sep } from 'node:path'
import { isInside } from '../base/paths.ts'
import { PagewrightError } from '../errors/error.ts'
import { listFiles, statIfPresent } from './list-files.ts'
import { SourceFile } from './source-file.ts'

/** What editors, merges and file managers leave beside the real files. */
const LITTER =
  /^(?:#.*#|~\$.*|thumbs\.db|desktop\.ini|4913)$|(?:~|\.(?:sw[a-p]|tmp|bak|orig|crswap)|\.tmp\.[\d.a-f]+|___jb_\w+___)$/i

/** An archive made on Windows can leave backslashes in the names of files on other systems. */
function toName(path: string): string {
  return path.replaceAll('\\', '/').normalize('NFC')
}

function isNoSource(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules' || LITTER.test(name)
}

/** The files of a folder that may be missing, kept between builds so that an edit costs one read. */
export class Folder {
  readonly directory: string
  /** Files whose names differ only in how their accents are encoded. */
  faults: PagewrightError[] = []
  readonly #skip: (name: string) => boolean
  #files: Map<string, SourceFile> | undefined
  #needsListing = false

  constructor(directory: string, skip: (name: string) => boolean = isNoSource) {
    this.directory = directory
    this.#skip = skip
  }

  /** By path from the folder: sorted, with forward slashes and composed accents. */
  get files(): ReadonlyMap<string, SourceFile> {
    if (!this.#files || this.#needsListing) this.#files = this.#list()
    this.#needsListing = false
    return this.#files
  }

  nameOf(file: string): string {
    return toName(relative(this.directory, file))
  }

  /** Takes note of a change to one path. Returns whether it matters to this folder. */
  update(path: string): boolean {
    const name = this.nameOf(path)
    if (!this.#files || !isInside(path, this.directory) || name.split('/').some(this.#skip)) {
      return false
    }
    const known = this.#files.get(name)
    if (known) this.#files.set(name, new SourceFile(known.file))
    // Later, and once: a switch of branch may bring thousands of these.
    this.#needsListing ||= !known || !statIfPresent(path)?.isFile()
    return true
  }

  /** Compares every file with the disk. Returns the paths that had changed unnoticed. */
  refresh(): string[] {
    if (!this.#files) return []
    const before = this.files
    const stale = [...before].filter(([, source]) => source.isStale())
    for (const [name, source] of stale) this.#files.set(name, new SourceFile(source.file))
    this.#needsListing = true
    const now = this.files
    const addedOrRemoved = [...before, ...now].filter(
      ([name]) => before.has(name) !== now.has(name),
    )
    return [...new Set([...stale, ...addedOrRemoved].map(([, source]) => source.file))]
  }

  #list(): Map<string, SourceFile> {
    const files = new Map<string, SourceFile>()
    this.faults = []
    if (!statIfPresent(this.directory)?.isDirectory()) return files

    for (const path of listFiles(this.directory, this.#skip)) {
      const name = toName(path)
      const file = this.directory + sep + (sep === '/' ? path : path.replaceAll('/', sep))
      if (files.has(name)) {
        const message =
          'Two files have this name, with their accents or slashes encoded differently.'
        const hint = 'Rename or remove one.'
        this.faults.push(new PagewrightError('output_conflict', message, { file, hint }))
      }
      const known = this.#files?.get(name)
      files.set(name, known?.file === file ? known : new SourceFile(file))
    }
    return files
  }
}
