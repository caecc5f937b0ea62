import { defineOwn, setOwn } from '../base/records.ts'
import type { ErrorDetails } from '../errors/error.ts'
import { type Document, placeOfKey } from '../source/document.ts'
import type { File, Files } from './types.ts'

/** Where a file came from, for messages. It follows the file through renames and copies. */
const ORIGIN: unique symbol = Symbol('origin')

export interface Origin {
  /** Absolute path. */
  file?: string
  /** Path from the source folder, with forward slashes. */
  source?: string
  document?: Document
  /** What made it, if a path does not say: `the sitemap`, `the route /people/:id`. */
  label?: string
}

/** Text, bytes, or a file on disk that nobody has needed to read yet. */
export type Contents = string | Buffer | { file: string; bytes(): Buffer }

const CONTENTS = Symbol('contents')
type Marked = File & { [ORIGIN]?: Origin; [CONTENTS]?: Contents }

// Plugins expect a Buffer, and our own steps work on text. Converting only when a plugin looks
// saves two copies of every page at every step.
const lazyContents = {
  configurable: true,
  enumerable: true,
  get(this: Marked): Buffer {
    const contents = this[CONTENTS]!
    return (this[CONTENTS] = toBytes(contents))
  },
  set(this: Marked, value: unknown): void {
    defineOwn(this, 'contents', value)
  },
}

function isLazy(file: File): boolean {
  return Object.getOwnPropertyDescriptor(file, 'contents')?.get === lazyContents.get
}

export function toBytes(contents: Contents): Buffer {
  if (typeof contents === 'string') return Buffer.from(contents)
  return 'bytes' in contents ? contents.bytes() : contents
}

export function setContents(file: File, contents: Contents): void {
  ;(file as Marked)[CONTENTS] = contents
  if (!isLazy(file)) Object.defineProperty(file, 'contents', lazyContents)
}

/** The contents in whichever form they are held, with no conversion. */
export function peekContents(file: File): Contents {
  const contents: unknown = isLazy(file) ? (file as Marked)[CONTENTS] : file.contents
  if (!(contents instanceof Uint8Array) || Buffer.isBuffer(contents)) {
    return (contents as Contents) ?? ''
  }
  return Buffer.from(contents)
}

export function textOf(file: File): string {
  const contents = peekContents(file)
  return typeof contents === 'string' ? contents : toBytes(contents).toString()
}

export function createFile(fields: object, contents: Contents, origin?: Origin): File {
  // Not spread first: V8 would give each such copy a hidden class of its own, and slow every step.
  const file = { [ORIGIN]: origin, ...fields } as Marked
  setContents(file, contents)
  return file
}

export function originOf(file: File): Origin | undefined {
  return (file as Marked)[ORIGIN]
}

/** Adds what a step needs for its messages to a file that is otherwise plain. */
export function markOrigin(file: File, origin: Origin): void {
  Object.defineProperty(file, ORIGIN, { value: origin, configurable: true })
}

export function moveFile(files: Files, from: string, to: string): void {
  if (from === to) return
  const file = files[from]!
  delete files[from]
  setOwn(files, to, file)
}

/** Where in its source a file sets a key, for an error about that key. */
export function placeOfField(file: File, ...path: PropertyKey[]): ErrorDetails {
  const origin = originOf(file)
  return origin?.document ? placeOfKey(origin.document, path) : { file: origin?.file }
}
