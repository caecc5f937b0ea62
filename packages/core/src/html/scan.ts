import { decodeHTMLAttribute } from 'entities/decode'
import { Tokenizer, type TokenizerCallbacks } from 'htmlparser2'

export interface Attribute {
  name: string
  /** With character references decoded. */
  value: string
  /** From the start of the name to the end of the value and its quote. */
  start: number
  end: number
}

export interface Tag {
  /** In lower case. An end tag starts with a slash. */
  name: string
  attributes: Attribute[]
  start: number
  end: number
  /** For `script`, `style` and others whose content is not markup: where the end tag stands. */
  endTag?: { start: number; end: number }
}

const RAW_TEXT = 'script|style|title|textarea|xmp|iframe|noembed|noframes|plaintext'
const IS_RAW_TEXT = new RegExp(`^(?:${RAW_TEXT})$`)
const STRUCTURE = `${RAW_TEXT}|html|head|body|template|noscript|svg|picture`

// Text and plain tags leave the tokenizer's state as it was. They are most of a page, and jumping
// over them makes the scan several times quicker. This finds the next `<` that is anything else.
const skipping = (attribute: string): RegExp =>
  new RegExp(
    `<(?:(?=/?(?:${STRUCTURE})[\\s/>])|(?=[!?/a-z])(?!/[a-z][a-z\\d]*>|[a-z][a-z\\d]*(?:${attribute})*>))`,
    'gi',
  )

const WITH_ATTRIBUTES = skipping('(?!)')
const WITH_REFERENCES = skipping(
  ' (?:(?:class|id|align|title|lang|rel|target|datetime|charset)="[^"<>]*"|href="https?:[^"<>]*"|style="[^"<>(&]*")',
)

/**
 * The tags that have attributes or give a document its structure. Comments and the text of
 * scripts and styles are not markup, and give none.
 */
export function scanTags(html: string): Tag[] {
  return scanner.scan(html, WITH_ATTRIBUTES)
}

/** The same, less tags that plainly refer to nothing on this site. */
export function scanReferences(html: string): Tag[] {
  return scanner.scan(html, WITH_REFERENCES)
}

export function attributeOf(tag: Tag, name: string): Attribute | undefined {
  return tag.attributes.find((attribute) => attribute.name === name)
}

class Scanner implements TokenizerCallbacks {
  readonly #tokenizer = new Tokenizer({ decodeEntities: false }, this)
  #html = ''
  #tags: Tag[] = []
  /** Adds to the tokenizer's offsets what has been jumped over. */
  #shift = 0
  #isInText = true
  #svgDepth = 0
  #tag!: Tag
  #attribute!: Attribute
  #rawText: Tag | undefined

  scan(html: string, worthReading: RegExp): Tag[] {
    this.#tokenizer.reset()
    this.#html = html
    this.#tags = []
    this.#shift = this.#svgDepth = 0
    this.#isInText = true
    this.#rawText = undefined

    for (let position = 0; position < html.length;) {
      if (this.#isInText) {
        worthReading.lastIndex = position
        if (!worthReading.test(html)) break
        const next = worthReading.lastIndex - 1
        this.#shift += next - position
        position = next
        this.#isInText = false
      }
      const end = html.indexOf('>', position) + 1 || html.length
      this.#tokenizer.write(html.slice(position, end))
      position = end
    }
    return this.#tags
  }

  #slice(start: number, end: number): string {
    return this.#html.slice(start + this.#shift, end + this.#shift)
  }

  isInForeignContext(): boolean {
    return this.#svgDepth > 0
  }

  onopentagname(start: number, end: number): void {
    const name = this.#slice(start, end).toLowerCase()
    this.#tag = { name, attributes: [], start: start + this.#shift - 1, end: 0 }
  }

  onattribname(start: number, end: number): void {
    const name = this.#slice(start, end).toLowerCase()
    this.#attribute = { name, value: '', start: start + this.#shift, end: 0 }
  }

  onattribdata(start: number, end: number): void {
    this.#attribute.value += this.#slice(start, end)
  }

  onattribend(_quote: number, end: number): void {
    const attribute = this.#attribute
    if (attribute.value.includes('&')) attribute.value = decodeHTMLAttribute(attribute.value)
    attribute.end = end + this.#shift
    this.#tag.attributes.push(attribute)
  }

  onopentagend(end: number): void {
    if (this.#tag.name === 'svg') this.#svgDepth++
    this.onselfclosingtag(end)
  }

  onselfclosingtag(end: number): void {
    const tag = this.#tag
    tag.end = end + this.#shift + 1
    this.#tags.push(tag)
    if (this.#svgDepth === 0 && IS_RAW_TEXT.test(tag.name)) this.#rawText = tag
    else this.#isInText = true
  }

  onclosetag(nameStart: number, nameEnd: number): void {
    const name = `/${this.#slice(nameStart, nameEnd).toLowerCase()}`
    const start = nameStart + this.#shift - 2
    const end = this.#html.indexOf('>', start) + 1 || this.#html.length
    if (name === '/svg' && this.#svgDepth > 0) this.#svgDepth--
    if (this.#rawText) this.#rawText.endTag = { start, end }
    else this.#tags.push({ name, attributes: [], start, end })
    this.#rawText = undefined
    this.#isInText = true
  }

  oncomment(): void {
    this.#isInText = true
  }

  ondeclaration(): void {
    this.#isInText = true
  }

  onattribentity(): void {}
  oncdata(): void {}
  onend(): void {}
  onprocessinginstruction(): void {}
  ontext(): void {}
  ontextentity(): void {}
}

// It keeps nothing from one scan to the next but its compiled shape.
const scanner = new Scanner()
