import { decodeHTMLAttribute } from 'entities/decode'
import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2'
import { detach } from '../values/strings.ts'

export interface Attribute {
  name: string
  /** With character references decoded. */
  value: string
  /** From the start of the name to the end of the value and its quote, counted from the tag's `<`. */
  start: number
  end: number
}

/** One tag, comment or doctype. */
export interface Markup {
  /** In lower case. An end tag starts with a slash, and what is not a tag has no name. */
  name: string
  attributes: readonly Attribute[]
  length: number
}

/**
 * Pages repeat the tags of their layout, and what a tag means depends on its text alone. This
 * saves about a sixth of a build with 1,000 links in each sidebar.
 */
const recent = new Map<string, Markup>()
const RECENT_TAGS = 16_384

/** Reads the markup that starts at `start`. Nothing if the text ends inside it. */
export function readMarkup(html: string, start: number): Markup | undefined {
  const text = html.slice(start, html.indexOf('>', start) + 1)
  const known = recent.get(text)
  if (known) return known

  const key = detach(text)
  const markup = reader.read(key, 0)
  // That `>` lay in a value or a comment.
  if (!markup) return reader.read(html, start)
  if (recent.size === RECENT_TAGS) recent.clear()
  recent.set(key, markup)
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
