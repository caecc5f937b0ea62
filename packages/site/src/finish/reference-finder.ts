import { posix } from 'node:path'
import { decodePath } from '@pagewright/base/address'
import type { ErrorDetails } from '@pagewright/base/errors'
import { append } from '@pagewright/base/values'
import type { Document } from '@pagewright/core/parts'
import type { Link } from '../links/addresses.ts'
import { parseReference } from '../links/reference.ts'
import type { Linking } from '../links/resolver.ts'
import type { SiteState } from '../model/state.ts'

/** What could be a reference in Markdown, HTML or a template's string. */
const WRITTEN =
  /(?<=\]\(<|\]: *<)[^>\n]+|(?<=\]\(|\]: +|=|, *)(?:[^\s"'<>()]|\([^\s()]*\))+|(?<=["'(])[^\s"'<>{]+|(?<==")[^"<>{\n]+/g

/** The same for all spellings of one address and anchor. */
export function targetOf({ path, anchor }: Pick<Link, 'path' | 'anchor'>): string {
  return `${path.replace(/(?<=.)\/$/, '')}#${anchor ?? ''}`
}

type Searched = Linking & Pick<SiteState, 'report'>

interface Found {
  href: string
  place: ErrorDetails
}

/** Finds where in a source text a reference is written, however it is spelled there. */
export class ReferenceFinder {
  readonly #site: Searched
  readonly #indexes = new Map<Document, Map<string, Found[]>>()

  constructor(site: Searched) {
    this.#site = site
  }

  find(document: Document, from: string, target: string): Found[] {
    let index = this.#indexes.get(document)
    if (!index) this.#indexes.set(document, (index = this.#index(document, from)))
    return index.get(target) ?? []
  }

  findInLayouts(target: string): Found[] {
    return [...this.#site.folders.layouts.files].flatMap(([name, source]) => {
      const document =
        /\.(?:njk|html|ejs)$/i.test(name) &&
        this.#site.report.faults.attempt(() => source.document())
      return document ? this.find(document, posix.basename(name), target) : []
    })
  }

  #index({ file, text }: Document, from: string): Map<string, Found[]> {
    const index = new Map<string, Found[]>()
    const blank = (code: string): string => code.replace(/[^\n]/g, ' ')
    const prose = text.replace(
      /^ {0,3}(`{3,}|~{3,})[^]*?^ {0,3}\1|`[^`\n]+`|<!--[^]*?(?:-->|(?![^]))/gm,
      blank,
    )
    let line = 1
    let lineStart = 0
    for (const match of prose.matchAll(WRITTEN)) {
      const reference = parseReference(match[0].replaceAll('&amp;', '&'))
      if (!reference) continue
      const path = reference.path && this.#site.resolver.resolve(reference.path, from)
      const anchor = decodePath(/#(.*)/.exec(reference.suffix)?.[1] ?? '')
      for (let end; (end = text.indexOf('\n', lineStart)) >= 0 && end < match.index; line++) {
        lineStart = end + 1
      }
      const found = {
        href: match[0],
        place: { file, text, line, column: match.index - lineStart + 1 },
      }
      append(index, targetOf({ path, anchor }), found)
      if (anchor) append(index, targetOf({ path }), found)
    }
    return index
  }
}
