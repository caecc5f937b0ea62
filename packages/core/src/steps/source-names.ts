import { posix } from 'node:path'
import { hasFileType, outputOf } from '@pagewright/base/address'
import { withoutExtension } from '@pagewright/base/paths'
import { languageOf } from '../source/document.ts'

const TEMPLATED_MARKDOWN = /\.njk\.(?:md|markdown)$/i

export function isTemplatedMarkdown(source: string): boolean {
  return TEMPLATED_MARKDOWN.test(source)
}

/** The source path less its extension, and less the `.njk` of `a.njk.md`. */
export function nameOf(source: string): string {
  const name = withoutExtension(source)
  return isTemplatedMarkdown(source) || /\.html$/i.test(name) ? withoutExtension(name) : name
}

/** The last part of the name. An index takes its folder's, which is what its address ends in. */
export function slugOf(source: string, name: string = nameOf(source)): string {
  const end = name.endsWith('/index') ? name.length - '/index'.length : name.length
  return name.slice(name.lastIndexOf('/', end - 1) + 1, end)
}

export function isIndex(source: string): boolean {
  return posix.basename(nameOf(source)) === 'index'
}

/** Where a source is written unless it has a permalink. */
export function defaultOutput(source: string, slug?: string): string {
  let name = nameOf(source)
  const isRenamed = slug !== undefined && slug !== slugOf(source, name)
  const isFile =
    languageOf(source, true) !== 'markdown' && !/\.html$/i.test(source) && hasFileType(name)
  if (name === 'index' || name.endsWith('/index')) name = name.slice(0, -'/index'.length)
  if (isRenamed) {
    return outputOf(`${posix.dirname(name)}/${slug}`, isFile && hasFileType(slug))
  }
  if (isFile) return name
  return name === '404' ? '404.html' : name ? `${name}/index.html` : 'index.html'
}
