// https://html.spec.whatwg.org/multipage/parsing.html#parsing-main-inforeign
import { isVoidElement } from './element-names.ts'
import type { Markup } from './read-markup.ts'

interface OpenElement {
  name: string
  namespace: 'html' | 'svg' | 'math'
  /** Whether the tags in it are HTML's, as in `<foreignObject>`. */
  holdsHtml: boolean
}

const HOLDS_HTML = { svg: /^(?:foreignobject|desc|title)$/, math: /^m(?:[ions]|text)$/ }
/** The tags that end an `<svg>` or `<math>` which was left open. */
const BREAKS_OUT =
  /^(?:[bisu]|\/?p|\/?br|big|blockquote|body|center|code|d[dlt]|div|em|embed|h[1-6r]|head|img|li|listing|menu|meta|nobr|[ou]l|pre|ruby|small|span|strike|strong|su[bp]|table|tt|var)$/

/** Follows the elements within `<svg>` and `<math>`, where `<style>` and CDATA are read differently. */
export class ForeignContent {
  readonly #open: OpenElement[] = []
  /** How many elements of each name are open, so that a stray end tag costs no search. */
  readonly #counts = new Map<string, number>()

  /** Whether an `<svg>` or `<math>` is open. Every tag must then be given to `visit`. */
  get isOpen(): boolean {
    return this.#open.length > 0
  }

  /** Whether what comes next is read by the rules of HTML. */
  get expectsHtml(): boolean {
    return this.#open.at(-1)?.holdsHtml ?? true
  }

  /** Returns whether the tag is one of SVG or MathML. */
  visit({ name, attributes }: Markup, isSelfClosed: boolean): boolean {
    if (this.isOpen && BREAKS_OUT.test(name)) while (!this.expectsHtml) this.#pop()
    if (name.startsWith('/')) {
      if (this.#counts.get(name.slice(1))) while (this.#pop() !== name.slice(1));
      return false
    }
    const inherited = this.expectsHtml ? undefined : this.#open.at(-1)?.namespace
    const namespace = inherited ?? (name === 'svg' || name === 'math' ? name : 'html')
    if (namespace === 'html') {
      if (this.isOpen && !isVoidElement(name)) this.#push({ name, namespace, holdsHtml: true })
      return false
    }
    const holdsHtml =
      HOLDS_HTML[namespace].test(name) ||
      (name === 'annotation-xml' && attributes.some(({ value }) => /\/x?html/i.test(value)))
    if (!isSelfClosed) this.#push({ name, namespace, holdsHtml })
    return true
  }

  #push(element: OpenElement): void {
    this.#open.push(element)
    this.#counts.set(element.name, (this.#counts.get(element.name) ?? 0) + 1)
  }

  #pop(): string | undefined {
    const name = this.#open.pop()?.name
    if (name) this.#counts.set(name, (this.#counts.get(name) ?? 1) - 1)
    return name
  }
}
