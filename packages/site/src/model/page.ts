import type { Contents } from '@pagewright/base/disk'
import type { PagewrightError } from '@pagewright/base/errors'
import type { Heading } from '@pagewright/base/html'
import type { MaybePromise } from '@pagewright/base/tasks'
import { type Data, setOwn } from '@pagewright/base/values'
import {
  type Document,
  type File,
  originOf,
  peekContents,
  type Template,
} from '@pagewright/core/parts'

export interface Paging {
  number: number
  idx: number
  totalPages: number
  previousRef: string | null
  nextRef: string | null
  firstRef: string | null
  lastRef: string | null
}

export interface Body {
  /** With relative references resolved, so that it can stand in any page. */
  html: string
  headings: Heading[]
}

/** What Pagewright knows about a file that is a page, or could become one. */
export interface Page {
  /** Holds the fields: the file itself, or the source that a generated page was made from. */
  entry: File
  document: Document
  /** The path that relative references count from, as if it lay in the content folder. */
  from: string
  isMarkdown: boolean
  /** Whether its body goes through a template engine. */
  isTemplate: boolean
  /** A view is a layout itself, and so gets no default one. */
  isView?: boolean
  /** The body as it stood when the last step before layouts had run. */
  body: Template | string
  /** Those that the Markdown step found. */
  headings?: Heading[]
  /** Set if the code in `body` is still plain. */
  highlighted?: () => MaybePromise<{ html: string }>
  locals?: Data
  paging?: Paging
  /** The paths from the site's root that stand in its fields for files beside it. */
  namedFiles?: Set<string>
  /** What its `computed` fields were before they were computed. */
  uncomputed?: Data
  /** Its key in `outputs.files`, while it is still where its own front matter put it. */
  key?: string
  /** What keeps it from being made. */
  fault?: PagewrightError
  rendered?: MaybePromise<Body> | 'under way'
}

/** They lead to other entries or to the disk, and would make JSON endless or huge. */
const NOT_DATA = new Set(['previous', 'next', 'neighbors', 'frontMatter', 'stats', 'mode'])

const PAGE = Symbol('page')
const PRODUCER = Symbol('producer')
type PageFile = File & { [PAGE]?: Page; [PRODUCER]?: () => MaybePromise<Contents> }

export function pageOf(file: File): Page | undefined {
  return (file as PageFile)[PAGE]
}

export function setPage(file: File, page: Page): void {
  ;(file as PageFile)[PAGE] = page
}

/** Leaves the making of a file's final contents until `produce` asks for them. */
export function defer(file: File, producer: (() => MaybePromise<Contents>) | undefined): void {
  ;(file as PageFile)[PRODUCER] = producer
}

export function produce(file: File): MaybePromise<Contents> {
  return (file as PageFile)[PRODUCER]?.() ?? peekContents(file)
}

/** Whether it is a file of the content folder that is copied, rather than anything that we made. */
export function isPublishedAsIs(file: File): boolean {
  const origin = originOf(file)
  return !pageOf(file) && origin?.source !== undefined && !origin.document
}

/** Whether reading the key would render or convert the file's body. */
function isLazy(file: File, key: string): boolean {
  return key === 'contents' || key === 'content' || isComputed(file, key)
}

/** A file's fields, less the lazy ones. */
export function plainFields(file: File, into: Data = {}): Data {
  for (const key in file) if (!isLazy(file, key)) setOwn(into, key, file[key])
  return into
}

/** Whether `excerpt` or `headings` comes from the body, rather than from front matter or a plugin. */
export function isComputed(file: File, key: string): boolean {
  if (key !== 'excerpt' && key !== 'headings') return false
  return !Object.hasOwn(file, key) || Object.getOwnPropertyDescriptor(file, key)!.get !== undefined
}

/** The fields of an entry that are data: what its front matter says, and where it is. */
export function dataOf(file: File): Data {
  const data: Data = {}
  for (const key in file) if (isData(file, key)) setOwn(data, key, file[key])
  return data
}

export function isData(file: File, key: string): boolean {
  return NOT_DATA.has(key)
    ? Object.hasOwn(pageOf(file)?.document.fields ?? {}, key)
    : !isLazy(file, key)
}
