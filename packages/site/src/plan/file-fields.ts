import { isHtmlPath } from '@pagewright/base/address'
import { append, type Data, isPlainObject, setOwn } from '@pagewright/base/values'
import { isDownload } from '../links/project-files.ts'
import { parseReference } from '../links/reference.ts'
import { isImageField } from '../model/image-field.ts'
import type { Entry } from '../model/page.ts'
import type { Site } from '../render/site.ts'

const NOT_FILES = new Set(
  'source name slug title permalink layout wrapper aliases redirect_from generate computed'.split(
    ' ',
  ),
)
const FILE_NAME = /^[^/\s#?:][^\n#?:]*\.\w{2,5}(?:[#?].*)?$/
/** Under these keys a bare name is a path too. Elsewhere it may be a label. */
const IMAGE_KEY = /cover|image|img|thumb|banner|hero|photo|picture|avatar|icon|logo|poster|^src$/i

/** Makes `cover: ./a.png` count from the site's root, so that it leads to that file from any page. */
export function resolveFileFields({
  catalog,
  entryIndex,
  outputs,
  resolver,
}: Pick<Site, 'catalog' | 'entryIndex' | 'outputs' | 'resolver'>): void {
  /** Copies what it changes, since `defaults` gives the same value to many entries. */
  function resolveValue(value: unknown, key: string, entry: Entry, depth = 0): unknown {
    if (typeof value === 'string') return resolveText(value, key, entry)
    if (isImageField(value)) return value
    // What plugins have put in a field may be other entries, or go in a circle.
    if (!(Array.isArray(value) || isPlainObject(value)) || depth >= 5 || entryIndex.find(value)) {
      return value
    }

    let result = value as Data
    const holdsImage = IMAGE_KEY.test(key)
    for (const [name, inner] of Object.entries(value)) {
      const innerKey = holdsImage && /^\d+$|^(?:url|path)$/.test(name) ? key : name
      const resolved = resolveValue(inner, innerKey, entry, depth + 1)
      if (Object.is(resolved, inner)) continue
      if (result === value) result = (Array.isArray(value) ? [...value] : { ...value }) as Data
      setOwn(result, name, resolved)
    }
    return result
  }

  function resolveText(value: string, key: string, entry: Entry): string {
    const mayBeFile = value.includes('.') && (value.startsWith('.') || IMAGE_KEY.test(key))
    const reference = mayBeFile && FILE_NAME.test(value) && parseReference(value)
    if (!reference) return value
    const path = resolver.resolve(reference.path, entry.from)
    const output = outputs.find(path)
    const isFile = output ? !isHtmlPath(output) : isDownload(path) && resolver.project.fileAt(path)
    if (!isFile) return value
    const url = resolver.format({ ...reference, path })
    append(resolver.fileFields, entry, url)
    resolver.fieldPaths.add(path)
    return url
  }

  for (const entry of catalog.entries) {
    const { fields, document } = entry
    for (const key in document.fields) {
      if (NOT_FILES.has(key)) continue
      const resolved = resolveValue(fields[key], key, entry)
      if (resolved !== fields[key]) fields[key] = resolved
    }
  }
}
