import {
  createSettingsLookup,
  type Data,
  isData,
  dataOf,
  excerptOf,
  exportBody,
  type File,
  isDraft,
  pageOf,
  renderBody,
  applyTransforms,
  type Site,
} from '@pagewright/core/internal'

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
  readonly #hasLimits: boolean
  readonly prefix: string

  constructor(site: Site) {
    this.#site = site
    this.#settingsFor = createSettingsLookup(site)
    this.#hasLimits = Object.values(site.options.collections ?? {}).some((given) =>
      Object.hasOwn(Object(given), 'fields'),
    )
    this.prefix = site.host.base === './' ? ROOT_TOKEN : site.host.base
  }

  /** Dev shows drafts as pages, but gives them to front-end code only when told to. */
  isVisible(file: File): boolean {
    return this.#site.options.drafts === true || !isDraft(file.draft)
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
      fields.headings ??= (await renderBody(this.#site, file)).headings
    }
    if (only?.includes('excerpt')) {
      fields.excerpt ??= exportBody(
        this.#site,
        excerptOf((await renderBody(this.#site, file)).html, file.url),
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
    if (file.url) fields.url = this.prefix + file.url.slice(1)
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
    const { html, headings } = await renderBody(this.#site, file)
    return {
      html: exportBody(this.#site, await applyTransforms(this.#site, html, file), this.prefix),
      headings,
    }
  }

  /** Plain data, less private keys, drafts, cycles, and whatever a module cannot hold. */
  value(value: unknown, ancestors: unknown[] = []): unknown {
    if (typeof value === 'function' || typeof value === 'symbol') return undefined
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
