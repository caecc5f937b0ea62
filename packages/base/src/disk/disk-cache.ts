import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { dirname } from 'node:path'

const ALGORITHM = 'sha256'
const CHECKSUM_LENGTH = 64

/** Reads what `writeCacheFile` wrote. A missing, damaged or half-written file gives nothing. */
export function readCacheFile(path: string): Buffer | undefined {
  try {
    const stored = fs.readFileSync(path)
    const bytes = stored.subarray(0, -CHECKSUM_LENGTH)
    const checksum = stored.toString('latin1', bytes.length)
    return checksum === createHash(ALGORITHM).update(bytes).digest('hex') ? bytes : undefined
  } catch {
    return undefined
  }
}

/** In pieces, so that a large cache is never in memory twice. */
export function writeCacheFile(path: string, pieces: Iterable<string | Buffer>): void {
  let descriptor
  try {
    fs.mkdirSync(dirname(path), { recursive: true })
    descriptor = fs.openSync(path, 'w')
    const checksum = createHash(ALGORITHM)
    for (const piece of pieces) {
      checksum.update(piece)
      fs.writeFileSync(descriptor, piece)
    }
    fs.writeFileSync(descriptor, checksum.digest('hex'))
  } catch {
    // A cache that cannot be written costs time, and nothing else.
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor)
  }
}

/** JSON values kept between builds. Those that a build does not ask for are dropped. */
export class DiskCache<Value> {
  readonly #path: string | undefined
  readonly #version: string
  readonly #used = new Map<string, Value>()
  #stored: Map<string, Value> | undefined
  #hasChanged = false

  /** Values stored under another `version` are ignored. Without a `path`, nothing is stored. */
  constructor(path: string | undefined, version: string) {
    this.#path = path
    this.#version = version
  }

  get(key: string): Value | undefined {
    const value = this.#used.get(key) ?? (this.#stored ??= this.#load()).get(key)
    if (value !== undefined) this.#used.set(key, value)
    return value
  }

  set(key: string, value: Value): void {
    this.#used.set(key, value)
    this.#hasChanged = true
  }

  clear(): void {
    this.#used.clear()
    this.#stored = new Map()
  }

  save(): void {
    if (!this.#path || !this.#hasChanged) return
    this.#hasChanged = false
    writeCacheFile(this.#path, this.#lines())
  }

  /** A line for each value, since the whole may be longer than a string can be. */
  *#lines(): Generator<string> {
    yield `${JSON.stringify(this.#version)}\n`
    for (const row of this.#used) yield `${JSON.stringify(row)}\n`
  }

  #load(): Map<string, Value> {
    const bytes = this.#path ? readCacheFile(this.#path) : undefined
    const rows: unknown[] = []
    for (let start = 0, end; bytes && (end = bytes.indexOf('\n', start)) >= 0; start = end + 1) {
      rows.push(JSON.parse(bytes.toString('utf8', start, end)))
    }
    return new Map(rows.shift() === this.#version ? (rows as [string, Value][]) : [])
  }
}
