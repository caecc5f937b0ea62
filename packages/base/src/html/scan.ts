import { type Attribute, readMarkup } from './read-markup.ts'

export interface Tag {
  /** In lower case. An end tag starts with a slash. */
  name: string
  attributes: readonly Attribute[]
  start: number
  end: number
  /** For `script`, `style` and others whose content is not markup: where the end tag stands. */
  endTag: { start: number; end: number } | undefined
}

const RAW_TEXT = ['script', 'style', 'title', 'textarea', 'xmp', 'iframe', 'noembed', 'noframes']
const END_OF_RAW_TEXT = new Map(
  RAW_TEXT.map((name) => [name, new RegExp(`</${name}[\\s/>]`, 'gi')]),
)
const STRUCTURE = [
  ...RAW_TEXT,
  'html',
  'head',
  'body',
  'template',
  'noscript',
  'svg',
  'picture',
  'link',
  'meta',
].join('|')

// Text and plain tags leave a tokenizer's state as it was. They are most of a page, and jumping
// over them makes the scan several times quicker. This finds the next `<` that is anything else.
const skipping = (attribute: string): RegExp =>
  new RegExp(
    `<(?:(?=/?(?:${STRUCTURE})[\\s/>])|(?=[!?/a-z])(?!/(?:[a-z][a-z\\d]*)?>|[a-z][a-z\\d]*(?:${attribute})*>))`,
    'gi',
  )

const WITH_ATTRIBUTES = skipping('(?!)')
const WITH_REFERENCES = skipping(
  ' (?:(?:class|id|align|title|lang|rel|target|datetime)="[^"<>]*"|href="https?:[^"<>]*"|style="[^"<>(&]*(?:(?<=light-dark)\\([^"<>(&]*)*")',
)

/**
 * The tags that have attributes or give a document its structure. Comments and the text of
 * scripts and styles are not markup, and give none.
 */
export function scanTags(html: string): Tag[] {
  return scan(html, WITH_ATTRIBUTES)
}

/** The same, less tags that plainly refer to nothing on this site. */
export function scanReferences(html: string): Tag[] {
  return scan(html, WITH_REFERENCES)
}

/** Where the element ends if its content is not markup, and otherwise where the tag does. */
export function endOf(tag: Tag): number {
  return tag.endTag?.end ?? tag.end
}

export function attributeOf(tag: Tag, name: string): Attribute | undefined {
  return tag.attributes.find((attribute) => attribute.name === name)
}

function scan(html: string, worthReading: RegExp): Tag[] {
  const tags: Tag[] = []
  let svgDepth = 0
  for (worthReading.lastIndex = 0; worthReading.test(html);) {
    const start = worthReading.lastIndex - 1
    const markup = readMarkup(html, start)
    if (!markup) break

    const { name, attributes } = markup
    const end = (worthReading.lastIndex = start + markup.length)
    if (!name) continue
    const tag: Tag = { name, attributes, start, end, endTag: undefined }
    tags.push(tag)

    const isSelfClosed = html[end - 2] === '/'
    if (name === 'svg' && !isSelfClosed) svgDepth++
    else if (name === '/svg' && svgDepth > 0) svgDepth--
    // In SVG, `<style/>` is whole and `<title>` may hold elements.
    const closing =
      svgDepth > 0 && (isSelfClosed || name === 'title') ? undefined : END_OF_RAW_TEXT.get(name)
    if (!closing) continue
    closing.lastIndex = end
    if (!closing.test(html)) break
    worthReading.lastIndex = html.indexOf('>', closing.lastIndex - 1) + 1 || html.length
    tag.endTag = {
      start: closing.lastIndex - name.length - '</>'.length,
      end: worthReading.lastIndex,
    }
  }
  return tags
}
