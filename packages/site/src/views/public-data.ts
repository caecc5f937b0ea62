import { PagewrightError, suggest } from '@pagewright/base/errors'
import type { MaybePromise } from '@pagewright/base/tasks'
import { type Data, digest, isPlainObject } from '@pagewright/base/values'
import { type File, isDraft } from '@pagewright/core/parts'
import { parseReference } from '../links/reference.ts'
import { exportBody } from '../links/rewrite.ts'
import { collectionSettingsOf, createSettingsLookup } from '../model/membership.ts'
import { type Body, dataOf, isData, pageOf } from '../model/page.ts'
import type { SiteCollection } from '../model/site-options.ts'
import type { Site } from '../render/site.ts'

/** With a relative base, stands for the site's root until the browser can tell where that is. */
export const ROOT_TOKEN = '/pagewright-root/'

export interface PublicBody {
  html: string
  headings: unknown[]
}

/** Decides what front-end code may see of a site. Everything that reaches a bundle passes here. */
export class PublicData {
  readonly #site: Site
  readonly #settingsFor: ReturnType<typeof createSettingsLookup>
  readonly #bodyOf: (file: File) => MaybePromise<Body>
  readonly #transform: (html: string, file: File) => MaybePromise<string>
  readonly #hasLimits: boolean
  readonly prefix: string
  /** Set when only the types of values matter, so that no file is published for their sake. */
  isForTypes = false
  /** The entries whose bodies it has given out. */
  readonly given = new Set<File>()

  /** Components are compiled with data that `isForComponents`, which cannot wait for them in turn. */
  constructor(site: Site, isForComponents = false) {
    const { renderer, transforms } = site
    this.#bodyOf = (file) =>
      isForComponents ? renderer.untransformedBody(file) : renderer.body(file)
    this.#transform = (html, file) => (isForComponents ? html : transforms.ofPage(html, file))
    this.#site = site
    this.#settingsFor = createSettingsLookup(site.options)
    this.#hasLimits = collectionSettingsOf(site.options).some(({ fields }) => fields)
    this.prefix = site.host.base === './' ? (isForComponents ? '/' : ROOT_TOKEN) : site.host.base
  }

  /** Dev shows drafts as pages, but gives them to front-end code only when told to. */
  isVisible(file: File): boolean {
    return this.#site.options.drafts === true || !isDraft(file)
  }

  /** What `virtual:pagewright/site` holds. It throws the fault of a data file, except for types. */
  shared(): unknown {
    const { metadata } = this.#site.scope
    const data = this.isForTypes ? withoutGetters(this.#site.scope.data) : this.#site.scope.data
    const { collections: _, ...own } = metadata
    return this.value({ metadata: own, data })
  }

  /** The sound sources that front-end code may see. */
  entries(): File[] {
    return this.#site.catalog.entries.filter(
      (entry) => this.isVisible(entry) && !pageOf(entry)!.fault,
    )
  }

  pages(): File[] {
    return this.#site.outputs
      .listedPages()
      .map(({ file }) => file)
      .filter((file) => pageOf(file) && !pageOf(file)!.fault && this.isVisible(file))
  }

  collection(name: string): { files: File[] } & Pick<SiteCollection, 'fields' | 'schema'> {
    const { scope, options } = this.#site
    const given = Object.entries(options.collections ?? {}).find(([key]) => key === name)?.[1]
    const { fields, schema }: SiteCollection = isPlainObject(given) ? given : {}
    return {
      files: scope.collectionNamed(name).filter((file) => this.isVisible(file)),
      fields,
      schema,
    }
  }

  entryNamed(source: string): File {
    const { sources, drafts, entries } = this.#site.catalog
    const entry = sources.get(source.normalize('NFC'))
    const page = entry && pageOf(entry)
    if (page?.fault) throw page.fault
    if (page && this.isVisible(entry)) return entry
    if (page || drafts.has(source)) {
      const hint = 'Publish it, or set the option `drafts: true`.'
      throw new PagewrightError('unknown_source', `"${source}" is a draft.`, { hint })
    }
    throw new PagewrightError(
      'unknown_source',
      `"${source}" is not a page in the content folder.`,
      {
        hint: suggest(
          source,
          entries.map((known) => known.source),
        ),
      },
    )
  }

  /** A query by which `bodyAt` finds a body again. It changes when the body does. */
  async queryFor(file: File): Promise<URLSearchParams> {
    const hash = await Promise.resolve()
      .then(() => this.#bodyOf(file))
      .then(
        ({ html }) => digest(html, 8),
        () => 'faulty',
      )
    const name = pageOf(file)?.entry === file ? 'source' : 'url'
    return new URLSearchParams({ [name]: file[name], hash })
  }

  async bodyAt(query: URLSearchParams): Promise<PublicBody | undefined> {
    const { catalog, outputs, scope } = this.#site
    const file =
      catalog.sources.get(query.get('source')!) ??
      Object.values(outputs.files).find(({ url }) => url === query.get('url'))
    const isOffered =
      file && (file.url || Object.values(scope.collections).some((list) => list.includes(file)))
    return isOffered && pageOf(file) && this.isVisible(file) ? this.body(file) : undefined
  }

  /** The fields that an entry is limited to, if one of its collections sets a limit. */
  #allowedFields(file: File): string[] | undefined {
    if (!this.#hasLimits) return undefined
    const entry = pageOf(file)?.entry
    const lists =
      entry?.source === undefined
        ? []
        : this.#settingsFor(entry).flatMap(({ fields }) => (fields ? [fields] : []))
    return lists.length > 0 ? lists.flat() : undefined
  }

  /** Without the body. `only` is the `fields` of the collection that is being imported. */
  async entry(file: File, only = this.#allowedFields(file)): Promise<Data> {
    const fields = this.fields(file, only)
    if (only?.includes('headings')) {
      fields.headings ??= (await this.#bodyOf(file)).headings
    }
    if (only?.includes('excerpt')) {
      this.given.add(file)
      fields.excerpt ??= await exportBody(
        this.#site,
        this.#site.renderer.excerptOf((await this.#bodyOf(file)).html, file.url),
        this.prefix,
      )
    }
    return fields
  }

  fields(file: File, only = this.#allowedFields(file), ancestors: unknown[] = [file]): Data {
    const all = dataOf(file)
    const fields: Data = {}
    for (const key of only ?? Object.keys(all)) {
      // Markdown's own headings come with the body.
      const isBody = key === 'headings' && !only && !Object.hasOwn(file.frontMatter ?? {}, key)
      const value = key.startsWith('_') || isBody ? undefined : this.value(all[key], ancestors)
      if (value !== undefined) fields[key] = value
    }
    if (file.url) {
      fields.url = this.prefix + file.url.slice(1)
      fields.pathname ??= file.url
    }
    return fields
  }

  /** Whether two entries show front-end code fields of the same names and types. */
  areAlike(a: File, b: File): boolean {
    if (this.#hasLimits && String(this.#allowedFields(a)) !== String(this.#allowedFields(b))) {
      return false
    }
    for (const key in a) if (!(key in b) && isData(a, key)) return false
    for (const key in b) {
      if (isData(b, key) && !(isData(a, key) && haveOneType(a[key], b[key]))) return false
    }
    return true
  }

  async body(file: File): Promise<PublicBody> {
    this.given.add(file)
    const { html, headings } = await this.#bodyOf(file)
    return {
      html: await exportBody(this.#site, await this.#transform(html, file), this.prefix),
      headings,
    }
  }

  /** A field that names a file beside its source is an address, as `url` is. */
  #addressIfFile(text: string, ancestors: unknown[]): string {
    const owner = ancestors.findLast((ancestor) => pageOf(ancestor as File)) as File | undefined
    if (!owner || !pageOf(owner)!.namedFiles?.has(text)) return text
    const { resolver } = this.#site
    const reference = parseReference(text)!
    const published = {
      ...reference,
      path: this.isForTypes ? reference.path : resolver.publish(reference.path, 'resource', ''),
    }
    return resolver.assetUrl(published, '') ?? this.prefix + resolver.format(published).slice(1)
  }

  /** Plain data, less private keys, drafts, cycles, and whatever a module cannot hold. */
  value(value: unknown, ancestors: unknown[] = []): unknown {
    if (typeof value === 'function' || typeof value === 'symbol') return undefined
    if (typeof value === 'string' && value.startsWith('/')) {
      return this.#addressIfFile(value, ancestors)
    }
    if (
      typeof value !== 'object' ||
      value === null ||
      value instanceof Date ||
      value instanceof URL
    ) {
      return value
    }
    if (ancestors.includes(value) || ArrayBuffer.isView(value)) return undefined
    const inside = [...ancestors, value]
    const inner = (item: unknown): unknown => this.value(item, inside)

    if (Array.isArray(value)) return value.map(inner).filter((item) => item !== undefined)
    if (value instanceof Set) return new Set([...value].map(inner))
    if (value instanceof Map) return new Map([...value].map(([key, item]) => [key, inner(item)]))
    if (pageOf(value as File)) {
      // One level of related entries is useful. Following theirs could take in the whole site.
      const depth = ancestors.filter((ancestor) => pageOf(ancestor as File)).length
      return this.isVisible(value as File) && depth < 2
        ? this.fields(value as File, undefined, inside)
        : undefined
    }
    const entries = Object.entries(value).flatMap(([key, item]) =>
      key.startsWith('_') ? [] : [[key, inner(item)]],
    )
    return Object.fromEntries(entries.filter(([, item]) => item !== undefined))
  }
}

/** Errs towards saying no. */
function haveOneType(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object') return typeof a === typeof b
  if (!Array.isArray(a) || !Array.isArray(b)) {
    return a === b || (a instanceof Date && b instanceof Date)
  }
  const isText = (item: unknown): boolean => typeof item === 'string'
  return a.length > 0 && b.length > 0 && a.every(isText) && b.every(isText)
}

function withoutGetters(data: Data): Data {
  const plain = Object.entries(Object.getOwnPropertyDescriptors(data)).filter(([, { get }]) => !get)
  return Object.fromEntries(
    plain.map(([key, { value }]) => [key, isPlainObject(value) ? withoutGetters(value) : value]),
  )
}
