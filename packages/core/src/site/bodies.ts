import { type Data, defineOwn, setOwn } from '../base/records.ts'
import { isComputed, pageOf, isLazy } from '../model/page.ts'
import type { Site } from '../model/site.ts'
import { bodyNow, excerptOf, renderBody } from '../pages/render.ts'
import { textOf } from '../pipeline/files.ts'
import type { File, Plugin } from '../pipeline/types.ts'
import { HTML_KEYS } from '../templates/types.ts'

const SITE = Symbol('site')
type Entry = File & { [SITE]: Site; [HTML_KEYS]?: string[] }

const ALWAYS_HTML = ['content', 'contents']
const WITH_EXCERPT = [...ALWAYS_HTML, 'excerpt']
/** They lead to other entries or to the disk, and would make JSON endless or huge. */
const NOT_DATA = new Set(['previous', 'next', 'neighbors', 'frontMatter', 'stats', 'mode'])

// Shared by all entries, so that the engine can give them all one shape.
function computed(key: string, get: (this: Entry) => unknown): PropertyDescriptor {
  function set(this: Entry, value: unknown): void {
    defineOwn(this, key, value)
  }
  return { get, set, enumerable: true, configurable: true }
}
const CONTENT = computed('content', function () {
  return bodyNow(this[SITE], this).html
})
const HEADINGS = computed('headings', function () {
  return bodyNow(this[SITE], this).headings
})
const EXCERPT = computed('excerpt', function () {
  return excerptOf(bodyNow(this[SITE], this).html, this.url)
})
const TO_JSON = {
  configurable: true,
  value(this: Entry): Data {
    return {
      ...dataOf(this),
      content: this.content,
      excerpt: this.excerpt,
      headings: this.headings,
    }
  },
}

/** The fields of an entry that are data: what its front matter says, and where it is. */
export function dataOf(file: File): Data {
  const data: Data = {}
  for (const key in file) if (isData(file, key)) setOwn(data, key, file[key])
  return data
}

export function isData(file: File, key: string): boolean {
  return NOT_DATA.has(key)
    ? Object.hasOwn(pageOf(file)?.document.fields ?? {}, key)
    : !isLazy(file, key)
}

/** Fixes each entry's body, and gives it `content`, `headings` and `excerpt`, made when first read. */
export function bodies(site: Site): Plugin {
  return function bodies() {
    for (const entry of site.entries as Entry[]) {
      const page = pageOf(entry)!
      const code = textOf(entry)
      const engine = /\.ejs$/i.test(entry.source) ? 'ejs' : 'nunjucks'
      page.body = page.isTemplate ? { document: page.document, code, engine } : code

      const hasOwnExcerpt = !isComputed(entry, 'excerpt')
      entry[SITE] = site
      entry[HTML_KEYS] = hasOwnExcerpt ? ALWAYS_HTML : WITH_EXCERPT
      Object.defineProperty(entry, 'content', CONTENT)
      if (!hasOwnExcerpt) Object.defineProperty(entry, 'excerpt', EXCERPT)
      if (isComputed(entry, 'headings')) Object.defineProperty(entry, 'headings', HEADINGS)
      Object.defineProperty(entry, 'toJSON', TO_JSON)
    }
  }
}

/**
 * Renders templated Markdown ahead, and forgets bodies rendered so far. Unlike a template, the
 * user's code cannot be run again when a body that it reads turns out to need waiting for.
 */
export async function prepareBodiesForCode(site: Site): Promise<void> {
  const demands = site.demands.length
  for (const entry of site.entries) pageOf(entry)!.rendered = undefined
  for (const entry of site.entries) {
    const page = pageOf(entry)!
    if (!page.isMarkdown || !page.isTemplate || !site.markdown.mayWait) continue
    try {
      await renderBody(site, entry)
    } catch {
      // It may need locals that it does not have yet. If it is at fault, its page will say so.
      page.rendered = undefined
    }
  }
  site.demands.length = demands
}
