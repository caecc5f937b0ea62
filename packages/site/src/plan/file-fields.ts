import { isHtmlPath } from '@pagewright/base/address'
import { PagewrightError } from '@pagewright/base/errors'
import { type Data, isPlainObject, setOwn } from '@pagewright/base/values'
import { type File, isDraft, type Plugin } from '@pagewright/core/parts'
import { isDownload } from '../links/project-files.ts'
import { parseReference } from '../links/reference.ts'
import { type Catalog, isHidden } from '../model/catalog.ts'
import { type Page, pageOf } from '../model/page.ts'
import type { Site } from '../render/site.ts'

const LIST_KEYS = ['tags', 'categories']
const TEXT_METHODS =
  'split trim replace replaceAll toLowerCase toUpperCase startsWith endsWith'.split(' ')
const NOT_FILES = new Set(
  'source name slug title permalink layout wrapper aliases redirect_from generate computed'.split(
    ' ',
  ),
)
const FILE_NAME = /^[^/\s#?:][^\n#?:]*\.\w{2,5}(?:[#?].*)?$/
/** Under these keys a bare name is a path too. Elsewhere it may be a label. */
const IMAGE_KEY = /cover|image|img|thumb|banner|hero|photo|picture|avatar|icon|logo|poster|^src$/i

/** After the schemas, which see front matter as it is: other names for fields, and lists of one. */
export function completeFields(catalog: Catalog): Plugin {
  return function fields() {
    for (const entry of catalog.entries) {
      if (entry.lastmod) entry.updated ??= entry.lastmod
      if (entry.published !== undefined && isDraft(entry)) entry.draft = true
      for (const key of LIST_KEYS) {
        if (typeof entry[key] === 'string' && entry[key]) entry[key] = listOfOne(entry[key])
      }
    }
  }
}

/** A loop over `tags: news` must not spell it out. Code that takes it for text still works. */
function listOfOne(text: string): string[] {
  const methods = TEXT_METHODS.map((name) => [name, { value: Reflect.get(String.prototype, name) }])
  return Object.defineProperties([text], Object.fromEntries(methods))
}

/** Makes `cover: ./a.png` count from the site's root, so that it leads to that file from any page. */
export function anchorFields({
  catalog,
  outputs,
  resolver,
}: Pick<Site, 'catalog' | 'outputs' | 'resolver'>): Plugin {
  /** Copies what it changes, since `defaults` gives the same value to many entries. */
  function anchor(value: unknown, key: string, page: Page, depth = 0): unknown {
    if (typeof value === 'string') return anchorText(value, key, page)
    // What plugins have put in a field may be other entries, or go in a circle.
    if (!(Array.isArray(value) || isPlainObject(value)) || depth >= 5 || pageOf(value as File)) {
      return value
    }

    let result = value as Data
    const holdsImage = IMAGE_KEY.test(key)
    for (const name of Object.keys(value)) {
      const inner = (value as Data)[name]
      const anchored = anchor(
        inner,
        holdsImage && /^\d+$|^(?:url|path)$/.test(name) ? key : name,
        page,
        depth + 1,
      )
      if (Object.is(anchored, inner)) continue
      if (result === value) result = (Array.isArray(value) ? [...value] : { ...value }) as Data
      setOwn(result, name, anchored)
    }
    return result
  }

  function anchorText(value: string, key: string, page: Page): string {
    if (
      !value.includes('.') ||
      !(value.startsWith('.') || IMAGE_KEY.test(key)) ||
      !FILE_NAME.test(value)
    ) {
      return value
    }
    const reference = parseReference(value)!
    const path = resolver.resolve(reference.path, page.from)
    const isFile = outputs.find(path)
      ? !isHtmlPath(outputs.find(path)!)
      : isDownload(path) && resolver.project.fileAt(path)
    if (!isFile) return value
    const url = resolver.format({ ...reference, path })
    ;(page.namedFiles ??= new Set()).add(url)
    resolver.fieldPaths.add(path)
    return url
  }

  return function fields() {
    for (const entry of catalog.entries) {
      const page = pageOf(entry)!
      for (const key in page.document.fields) {
        if (NOT_FILES.has(key)) continue
        const anchored = anchor(entry[key], key, page)
        if (anchored !== entry[key]) entry[key] = anchored
      }
    }
  }
}

/**
 * Runs the templates under `computed`. It is done twice: for addresses and order, and again once
 * there are collections for the templates to read.
 */
export function computeEntries(
  { catalog, renderer, report }: Pick<Site, 'catalog' | 'renderer' | 'report'>,
  isFinal: boolean,
): Plugin {
  return function computed() {
    for (const entry of catalog.entries) {
      if (!isPlainObject(entry.computed) || pageOf(entry)!.fault) continue
      // The pages of such a template bring values of their own, and are computed as they are made.
      const isTemplateOfMany = Boolean(
        entry.paginate || entry.generate || (isFinal && !entry.url && isHidden(entry.source)),
      )
      for (const key of Object.keys(entry.computed)) {
        const isAddress = key === 'permalink' || key === 'slug'
        if (isAddress && (isFinal || entry.paginate)) continue
        try {
          Object.assign(entry, renderer.computeFields(entry, undefined, [key]))
        } catch (fault) {
          if (!(fault instanceof PagewrightError)) throw fault
          if ((isFinal || isAddress) && !isTemplateOfMany) report.failEntry(entry, fault)
        }
      }
    }
  }
}
