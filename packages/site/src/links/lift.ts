import { relative, resolve, posix } from 'node:path'
import { statIfPresent } from '@pagewright/base/disk'
import { applyEdits, attributeOf, setAttribute, type Tag } from '@pagewright/base/html'
import { isInside, toPosix } from '@pagewright/base/paths'
import { isHidden } from '../model/catalog.ts'
import { withoutMark } from './marks.ts'
import { parseReference } from './reference.ts'
import { IS_CODE, type Linking } from './resolver.ts'

const NEEDS_COMPILING = /\.(?:[cm]?ts|[jt]sx|less|s[ac]ss|styl|pcss|vue|svelte)$/
const CSS_FOR_VITE = /@(?:import\s+(?!(?:url\()?["']?(?:https?:)?\/\/)|apply|reference|tailwind)/
const RELATIVE_IMPORT = /((?:\bfrom|\bimport)\s*\(?\s*["'])(\.\.?\/[^"'\n]+)/g
const MODULE_ENDINGS = ['', '.ts', '.js', '.tsx', '.jsx', '.mjs', '/index.ts', '/index.js']

/**
 * If Vite should bundle this script or style, gives the element as it should stand in the page's
 * shell: with its paths counted from Vite's root, where the shell lies.
 */
export function liftElement(
  site: Linking,
  html: string,
  tag: Tag,
  from: string,
): string | undefined {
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
  if (target) site.resolver.bundled.add(target)
  return target && applyEdits(html, [setAttribute(tag, source, target)], tag.start, end)
}

function isPlainStylesheet(tag: Tag): boolean {
  const relation = attributeOf(tag, 'rel')?.value.toLowerCase()
  return relation === 'stylesheet' && !attributeOf(tag, 'media') && !attributeOf(tag, 'disabled')
}

function bundledTarget(
  site: Linking,
  url: string,
  from: string,
  isScript: boolean,
): string | undefined {
  const reference = parseReference(url)
  if (!reference?.path) return url.startsWith('virtual:') ? url : undefined
  const { path: written, suffix } = reference
  const path = site.resolver.resolve(written, from)

  // Beside a page, what a browser can run is copied like any file, unless its name starts with `_`.
  const beside = resolve(site.folders.content.directory, `.${path}`)
  const isCode = IS_CODE.test(path) && !path.includes('/.') && statIfPresent(beside)?.isFile()
  if (isCode && (isHidden(path) || NEEDS_COMPILING.test(path))) {
    return fromRoot(site, beside) + suffix
  }
  if (site.outputs.find(path)) return undefined

  let found = site.resolver.projectFile(path) && path
  if (!written.startsWith('/')) found ??= site.resolver.resolveFromLayouts(written, url)
  if (found) return site.outputs.find(found) ? undefined : found + suffix
  // Not on disk: an alias, a package or another plugin's module, which only Vite can tell.
  return isScript && !site.outputs.providerFor(path) ? url : undefined
}

function resolveImport(site: Linking, path: string, from: string): string {
  const file = resolve(site.folders.content.directory, posix.dirname(from), path)
  if (MODULE_ENDINGS.some((ending) => statIfPresent(file + ending)?.isFile())) {
    return fromRoot(site, file)
  }
  return site.resolver.resolveFromLayouts(path, path, MODULE_ENDINGS) ?? path
}

function fromRoot(site: Linking, file: string): string {
  const { root } = site.host
  return isInside(file, root)
    ? `/${toPosix(relative(root, file))}`
    : `/@fs/${toPosix(file).replace(/^\//, '')}`
}
