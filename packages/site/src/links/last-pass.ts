import { posix } from 'node:path'
import { decodePath } from '@pagewright/base/address'
import {
  applyEdits,
  attributeOf,
  type Edit,
  scanReferences,
  setAttribute,
  type Tag,
} from '@pagewright/base/html'
import { type Rewrite, rewriteReferences, type Role } from './find-references.ts'
import { liftElement } from './lift.ts'
import { holdsMarks, prefixesFor, RELATIVE_MARK, replaceMarks, withoutMark } from './marks.ts'
import { formatReference, parseReference } from './reference.ts'
import type { Linking } from './resolver.ts'

/** An internal reference, for the crawl and the link check. */
export interface Link {
  /** As it stood in the page. */
  href: string
  /** Decoded, from the site's root. Empty for the page itself. */
  path: string
  /** Without its `#`. */
  anchor?: string
  /** The output path that answered it when it was found. */
  output?: string
}

export interface FinishedPage {
  /** The page, cut where Vite's tags go: at the start and the end of the head, and of the body. */
  parts: string[]
  /** The scripts and styles that were lifted out for Vite. Pages with the same share a bundle. */
  shell: string
  /** Those that are not yet known to be sound. */
  links: Link[]
}

const PLAIN_ADDRESS = /^\/(?:[\w-]+\/)*$/

interface Resolved {
  /** From the site's root, without `base`. */
  url: string
  link?: Link
}

/** The last pass over each page. It remembers what it resolves, so use one for one state of a site. */
export class LastPass {
  readonly #site: Linking
  readonly #resolved: Record<Role, Map<string, Resolved>> = {
    link: new Map(),
    resource: new Map(),
    action: new Map(),
  }
  readonly #lifted = new Map<string, string | undefined>()

  constructor(site: Linking) {
    this.#site = site
  }

  /** `from` is the source that relative references count from. */
  finish(html: string, output: string, from: string): FinishedPage {
    const prefixes = prefixesFor(output, this.#site.host.base)
    const page: FinishedPage = { parts: [], shell: '', links: [] }
    const edits: Edit[] = []
    const rewrite: Rewrite = (written, role) => {
      const resolved = this.#resolve(written, role, from)
      if (!resolved) return written
      if (resolved.link) page.links.push(resolved.link)
      if (!resolved.url.startsWith('/')) return written
      if (written.startsWith(RELATIVE_MARK) && !/^\/[^/]*:/.test(resolved.url)) {
        return RELATIVE_MARK + resolved.url
      }
      return prefixes.base === '/' ? resolved.url : prefixes.base + resolved.url.slice(1)
    }

    const tags = scanReferences(html)
    // What lies in <template> or <noscript> must stay there.
    let inertDepth = 0
    for (const tag of tags) {
      const { name } = tag
      if (name === 'template' || name === 'noscript' || name === 'svg') {
        inertDepth += Number(html[tag.end - 2] !== '/')
      } else if (name === '/template' || name === '/noscript' || name === '/svg') {
        inertDepth = Math.max(0, inertDepth - 1)
      }

      if (tag.attributes.length === 0 && name !== 'style') continue
      const optOut = attributeOf(tag, 'vite-ignore')
      if (optOut) {
        edits.push(setAttribute(tag, optOut, undefined))
        continue
      }
      const lifted = inertDepth === 0 ? this.#lift(html, tag, from) : undefined
      if (lifted === undefined) rewriteReferences(html, tag, rewrite, edits)
      else {
        page.shell += replaceMarks(lifted, prefixes)
        edits.push({ start: tag.start, end: tag.endTag?.end ?? tag.end, text: '' })
      }
    }

    const hasMarks = holdsMarks(html)
    let start = 0
    for (const end of [...findSlots(html, tags), html.length]) {
      const part = applyEdits(html, edits, start, end)
      page.parts.push(hasMarks ? replaceMarks(part, prefixes) : part)
      start = end
    }
    return page
  }

  #lift(html: string, tag: Tag, from: string): string | undefined {
    if (tag.name !== 'script' && tag.name !== 'link' && tag.name !== 'style') return undefined
    const element = html.slice(tag.start, tag.endTag?.end ?? tag.end)
    const isRooted = attributeOf(tag, tag.name === 'link' ? 'href' : 'src')?.value.startsWith('/')
    const key = isRooted ? element : `${posix.dirname(from)}\0${element}`
    if (!this.#lifted.has(key)) this.#lifted.set(key, liftElement(this.#site, html, tag, from))
    return this.#lifted.get(key)
  }

  #resolve(written: string, role: Role, from: string): Resolved | undefined {
    if (written.startsWith('http') && /^https?:/.test(written)) return undefined
    const key = written.startsWith('/') ? written : `${posix.dirname(from)}\0${written}`
    let resolved = this.#resolved[role].get(key)
    if (!resolved && (resolved = this.#resolveAfresh(written, role, from))) {
      this.#resolved[role].set(key, resolved)
    }
    return resolved
  }

  #resolveAfresh(written: string, role: Role, from: string): Resolved | undefined {
    const site = this.#site
    // Most links spell out the address of a page.
    if (PLAIN_ADDRESS.test(written) && site.outputs.get(`${written.slice(1)}index.html`)) {
      return { url: written }
    }
    const href = withoutMark(written)
    const reference = parseReference(href)
    if (!reference) return undefined
    const fragment = role === 'link' ? /#(.*)/.exec(reference.suffix)?.[1] : undefined
    const anchor = fragment ? decodePath(fragment) : undefined
    if (!reference.path) {
      return { url: written, link: anchor ? { href, path: '', anchor } : undefined }
    }

    let path = site.resolver.resolve(reference.path, from)
    if (role === 'resource') {
      const isLost =
        !href.startsWith('/') && !site.outputs.find(path) && !site.resolver.projectFile(path)
      path = site.resolver.bundleIfAsset(
        (isLost && site.resolver.resolveFromLayouts(reference.path, href)) || path,
      )
    }
    const output = site.outputs.find(path)
    const isSound = role === 'action' || site.resolver.bundled.has(path) || (output && !anchor)
    const url =
      path === reference.path && href.startsWith('/') && !/[^!-~]|\\|%5C|%CC/i.test(href)
        ? href
        : formatReference({ ...reference, path })
    return { url, link: isSound ? undefined : { href, path, anchor, output } }
  }
}

/** A page may lack any of these tags, and a fragment lacks them all. */
function findSlots(html: string, tags: Tag[]): number[] {
  const first = (name: string): Tag | undefined => tags.find((tag) => tag.name === name)
  const last = (name: string): Tag | undefined => tags.findLast((tag) => tag.name === name)
  const body = first('body')
  const headStart =
    (first('head') ?? first('html'))?.end ?? /^\s*<!doctype[^>]*>/i.exec(html)?.[0].length ?? 0
  const headEnd = Math.max(headStart, (first('/head') ?? body)?.start ?? 0)
  const bodyStart = Math.max(headEnd, (body ?? first('/head'))?.end ?? 0)
  const bodyEnd = Math.max(bodyStart, (last('/body') ?? last('/html'))?.start ?? html.length)
  return [headStart, headEnd, bodyStart, bodyEnd]
}
