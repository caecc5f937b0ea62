export { rewriteCss } from './css.ts'
export {
  addAttributes,
  applyEdits,
  type Edit,
  escapeHtml,
  scriptSafeJson,
  setAttribute,
} from './edit.ts'
export { type ElementRange, parseElements } from './elements.ts'
export { isHtmlElement, isVoidElement } from './element-names.ts'
export {
  findAnchors,
  findExcerpt,
  findHeadings,
  findIds,
  type Heading,
  isWholeDocument,
} from './outline.ts'
export { type Attribute, readMarkup } from './read-markup.ts'
export { attributeOf, endOf, scanReferences, scanTags, type Tag } from './scan.ts'
export { textContent, unescapeHtml } from './text.ts'
export { XML_DECLARATION, xmlElement } from './xml.ts'
