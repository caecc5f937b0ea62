import { decodeHTMLAttribute } from 'entities/decode'
import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2'

export interface Attribute {
  name: string
  /** With character references decoded. */
  value: string
  /** From the start of the name to the end of the value and its quote, counted from the tag's `<`. */
  start: number
  end: number
}

/** One tag, comment or doctype. It says nothing of where it stood, so that it can be shared. */
export interface Markup {
  /** In lower case. An end tag starts with a slash, and what is not a tag has no name. */
  name: string
  attributes: readonly Attribute[]
  length: number
}

/** Markup by its text. The pages of a site repeat most of their tags. */
export type MarkupMemo = Map<string, Markup>

/** A tag such as `</head>` or `<a href="/x/">`, which can be read in only one way. */
const SIMPLE_TAG = /<(\/?[a-z]+)(?: ([a-z]+)="([^"&]*)")?>/y
const NO_ATTRIBUTES: readonly Attribute[] = []

/** Reads the markup that starts at `start`. Nothing if the text ends inside it. */
export function readMarkup(html: string, start: number, memo?: MarkupMemo): Markup | undefined {
  // The commonest of all. Its names are constants, which later lookups need not hash.
  if (html.startsWith('<a href="', start)) {
    const end = html.indexOf('"', start + 9)
    const value = html.slice(start + 9, end)
    if (end > 0 && html[end + 1] === '>' && !value.includes('&')) {
      const length = end + 2 - start
      return { name: 'a', attributes: [{ name: 'href', value, start: 3, end: length - 1 }], length }
    }
  }
  SIMPLE_TAG.lastIndex = start
  const simple = SIMPLE_TAG.exec(html)
  if (simple) {
    const name = simple[1]!
    const length = SIMPLE_TAG.lastIndex - start
    if (simple[2] === undefined) return { name, attributes: NO_ATTRIBUTES, length }
    return {
      name,
      attributes: [{ name: simple[2], value: simple[3]!, start: name.length + 2, end: length - 1 }],
      length,
    }
  }
  const text = html.slice(start, html.indexOf('>', start) + 1)
  const known = memo?.get(text)
  const markup = known ?? reader.read(html, start)
  if (!known && markup?.length === text.length) memo?.set(text, markup)
  return markup
}

class Reader implements TokenizerCallbacks {
  readonly #tokenizer = new Tokenizer({ decodeEntities: false }, this)
  #text = ''
  #name = ''
  #attributes: Attribute[] = []
  #isDone = false

  read(html: string, start: number): Markup | undefined {
    this.#tokenizer.reset()
    this.#text = html.slice(start)
    this.#name = ''
    this.#attributes = []
    this.#isDone = false

    // All markup ends at a `>`, but only the tokenizer knows at which.
    let length = 0
    while (!this.#isDone) {
      const end = this.#text.indexOf('>', length) + 1
      if (end === 0) return undefined
      this.#tokenizer.write(this.#text.slice(length, end))
      length = end
    }
    return { name: this.#name, attributes: this.#attributes, length }
  }

  onopentagname(start: number, end: number): void {
    this.#name = this.#text.slice(start, end).toLowerCase()
  }

  onattribname(start: number, end: number): void {
    this.#attributes.push({
      name: this.#text.slice(start, end).toLowerCase(),
      value: '',
      start,
      end,
    })
  }

  onattribdata(start: number, end: number): void {
    this.#attributes.at(-1)!.value += this.#text.slice(start, end)
  }

  onattribend(_quote: number, end: number): void {
    const attribute = this.#attributes.at(-1)!
    if (attribute.value.includes('&')) attribute.value = decodeHTMLAttribute(attribute.value)
    attribute.end = end
  }

  onclosetag(start: number, end: number): void {
    this.#name = `/${this.#text.slice(start, end).toLowerCase()}`
    this.#isDone = true
  }

  onopentagend(): void {
    this.#isDone = true
  }

  onselfclosingtag(): void {
    this.#isDone = true
  }

  oncomment(): void {
    this.#isDone = true
  }

  ondeclaration(): void {
    this.#isDone = true
  }

  onattribentity(): void {}
  oncdata(): void {}
  onend(): void {}
  onprocessinginstruction(): void {}
  ontext(): void {}
  ontextentity(): void {}
}

const reader = new Reader()
