import { readNow } from '@pagewright/base/tasks'
import { type Data, defineOwn } from '@pagewright/base/values'
import { type File, HTML_KEYS, type Plugin, setContents, textOf } from '@pagewright/core/parts'
import { dataOf, isComputed, pageOf } from '../model/page.ts'
import type { Renderer } from '../render/renderer.ts'
import type { Site } from '../render/site.ts'

const RENDERER = Symbol('renderer')
type BoundEntry = File & { [RENDERER]: Renderer; [HTML_KEYS]?: string[] }

const ALWAYS_HTML = ['content', 'contents']
const WITH_EXCERPT = [...ALWAYS_HTML, 'excerpt']
// Shared by all entries, so that the engine can give them all one shape.
function computed(key: string, get: (this: BoundEntry) => unknown): PropertyDescriptor {
  function set(this: BoundEntry, value: unknown): void {
    defineOwn(this, key, value)
  }
  return { get, set, enumerable: true, configurable: true }
}
const CONTENT = computed('content', function () {
  return this[RENDERER].contentNow(this)
})
const HEADINGS = computed('headings', function () {
  return this[RENDERER].bodyNow(this).headings
})
const EXCERPT = computed('excerpt', function () {
  return this[RENDERER].excerptOf(this[RENDERER].bodyNow(this).html, this.url)
})
const TO_JSON = {
  configurable: true,
  value(this: BoundEntry): Data {
    return {
      ...dataOf(this),
      content: this.content,
      excerpt: this.excerpt,
      headings: this.headings,
    }
  },
}

/** Fixes each entry's body, and gives it `content`, `headings` and `excerpt`, made when first read. */
export function bodies({ catalog, renderer }: Pick<Site, 'catalog' | 'renderer'>): Plugin {
  return function bodies() {
    for (const entry of catalog.entries as BoundEntry[]) {
      const page = pageOf(entry)!
      const code = textOf(entry)
      const engine = /\.ejs$/i.test(entry.source) ? 'ejs' : 'nunjucks'
      page.body = page.isTemplate ? { document: page.document, code, engine } : code

      const { highlighted } = page
      if (highlighted) setContents(entry, () => readNow(highlighted()).html)

      const hasOwnExcerpt = !isComputed(entry, 'excerpt')
      entry[RENDERER] = renderer
      entry[HTML_KEYS] = hasOwnExcerpt ? ALWAYS_HTML : WITH_EXCERPT
      Object.defineProperty(entry, 'content', CONTENT)
      if (!hasOwnExcerpt) Object.defineProperty(entry, 'excerpt', EXCERPT)
      if (isComputed(entry, 'headings')) Object.defineProperty(entry, 'headings', HEADINGS)
      Object.defineProperty(entry, 'toJSON', TO_JSON)
    }
  }
}
