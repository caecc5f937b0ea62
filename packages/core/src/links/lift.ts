import { relative, resolve, posix } from 'node:path'
import { isInside, toPosix } from '../base/paths.ts'
import { applyEdits, setAttribute } from '../html/edit.ts'
import { attributeOf, type Tag } from '../html/scan.ts'
import { isHidden } from '../model/address.ts'
import { findOutput, findProvider, type Site } from '../model/site.ts'
import { statIfPresent } from '../source/list-files.ts'
import { withoutMark } from './marks.ts'
import { IS_CODE, parseReference, projectFile, resolveFromLayouts, resolvePath } from './resolve.ts'

const NEEDS_COMPILING = /\.(?:[cm]?ts|[jt]sx|less|s[ac]ss|styl|pcss|vue|svelte)$/
const CSS_FOR_VITE = /@(?:import\s+(?!(?:url\()?["']?(?:https?:)?\/\/)|apply|reference|tailwind)/
const RELATIVE_IMPORT = /((?:\bfrom|\bimport)\s*\(?\s*["'])(\.\.?\/[^"'\n]+)/g
const MODULE_ENDINGS = ['', '.ts', '.js', '.tsx', '.jsx', '.mjs', '/index.ts', '/index.js']

/**
 * If Vite should bundle this script or style, gives the element as it should stand in the page's
 * shell: with its paths counted from Vite's root, where the shell lies.
 */
export function liftElement(site: Site, html: string, tag: Tag, from: string): string | undefined {
  const end = tag.endTag?.end ?? tag.end
  const value = (name: string): string | undefined => attributeOf(tag, name)?.value
  const inline = (): string =>
    html
      .slice(tag.start, end)
      .replace(
        RELATIVE_IMPORT,
        (_, before: string, path: string) => before + resolveImport(site, path, from),
      )

  if (tag.name === 'style') {
    return CSS_FOR_VITE.test(html.slice(tag.end, end)) ? inline() : undefined
  }
  const isScript = tag.name === 'script'
  // An import map must come before every module, and Vite sees to that.
  if (isScript && value('type') === 'importmap') return html.slice(tag.start, end)
  if (isScript ? value('type') !== 'module' : !isPlainStylesheet(tag)) return undefined

  const source = attributeOf(tag, isScript ? 'src' : 'href')
  if (!source) return isScript && tag.endTag && tag.endTag.start > tag.end ? inline() : undefined
  const target = bundledTarget(site, withoutMark(source.value), from, isScript)
  if (target) site.bundled.add(target)
  return target && applyEdits(html, [setAttribute(tag, source, target)], tag.start, end)
}

function isPlainStylesheet(tag: Tag): boolean {
  const relation = attributeOf(tag, 'rel')?.value.toLowerCase()
  return relation === 'stylesheet' && !attributeOf(tag, 'media') && !attributeOf(tag, 'disabled')
}

function bundledTarget(
  site: Site,
  url: string,
  from: string,
  isScript: boolean,
): string | undefined {
  const reference = parseReference(url)
  if (!reference?.path) return url.startsWith('virtual:') ? url : undefined
  const { path: written, suffix } = reference
  const path = resolvePath(site, written, from)

  // Beside a page, what a browser can run is copied like any file, unless its name starts with `_`.
  const beside = resolve(site.contentDir, `.${path}`)
  const isCode = IS_CODE.test(path) && !path.includes('/.') && statIfPresent(beside)?.isFile()
  if (isCode && (isHidden(path) || NEEDS_COMPILING.test(path))) {
    return fromRoot(site, beside) + suffix
  }
  if (findOutput(site, path)) return undefined

  let found = projectFile(site, path) && path
  if (!written.startsWith('/')) found ??= resolveFromLayouts(site, written, url)
  if (found) return findOutput(site, found) ? undefined : found + suffix
  // Not on disk: an alias, a package or another plugin's module, which only Vite can tell.
  return isScript && !findProvider(site, path) ? url : undefined
}

function resolveImport(site: Site, path: string, from: string): string {
  const file = resolve(site.contentDir, posix.dirname(from), path)
  if (MODULE_ENDINGS.some((ending) => statIfPresent(file + ending)?.isFile())) {
    return fromRoot(site, file)
  }
  return resolveFromLayouts(site, path, path, MODULE_ENDINGS) ?? path
}

function fromRoot(site: Site, file: string): string {
  const { root } = site.host
  return isInside(file, root)
    ? `/${toPosix(relative(root, file))}`
    : `/@fs/${toPosix(file).replace(/^\//, '')}`
}
