import {
  createSettingsLookup,
  type Data,
  dataKeys,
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
import { randomUUID } from 'node:crypto'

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
    if (only?.includes('headings'))
      fields.headings ??= (await renderBody(this.#site, file)).headings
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

  /** The same for two entries whose fields have the same names and types. */
  outline(file: File): string {
    let outline = String(this.#allowedFields(file))
    for (const key of dataKeys(file)) outline += `,${key}:${outlineOf(file[key])}`
    return outline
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
    )
      return value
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

function outlineOf(value: unknown, depth = 0): string {
  if (typeof value !== 'object' || value === null) return value === null ? 'null' : typeof value
  if (value instanceof Date) return 'date'
  // Too deep, or another entry: not worth comparing.
  if (depth > 5 || pageOf(value as File)) return randomUUID()
  if (Array.isArray(value))
    return `[${[...new Set(value.map((item) => outlineOf(item, depth + 1)))]}]`
  return `${value.constructor?.name}{${Object.entries(value).map(([key, item]) => `${key}:${outlineOf(item, depth + 1)}`)}}`
}
