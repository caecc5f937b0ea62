import { attributeOf, type Edit, setAttribute, type Tag } from '@pagewright/base/html'

/**
 * What a reference is for: a `link` leads to a page, a `resource` is loaded by this one, and an
 * `action` may be anything that a server answers, so it cannot be checked.
 */
export type Role = 'link' | 'resource' | 'action'

/** Gives the reference that should stand in the place of `url`. */
export type Rewrite = (url: string, role: Role, tag: Tag) => string

const REFERENCES = new Map<string, string[]>([
  ['a', ['href', 'xlink:href']],
  ['area', ['href']],
  ['audio', ['src']],
  ['button', ['formaction']],
  ['embed', ['src']],
  ['form', ['action']],
  ['iframe', ['src']],
  ['image', ['href', 'xlink:href']],
  ['img', ['src', 'srcset']],
  ['input', ['src', 'formaction']],
  ['link', ['href', 'imagesrcset']],
  ['meta', ['content']],
  ['object', ['data']],
  ['script', ['src']],
  ['source', ['src', 'srcset']],
  ['track', ['src']],
  ['use', ['href', 'xlink:href']],
  ['video', ['src', 'poster']],
])
const MEDIA_META =
  /^(?:og:(?:image|audio|video)(?::(?:secure_)?url)?|twitter:image|msapplication-(?:tileimage|\w+logo))$/i
const PAGE_RELATION = /\b(?:canonical|prev|next|first|last|author|license|help|me)\b/i
// https://html.spec.whatwg.org/multipage/images.html#parsing-a-srcset-attribute
const CANDIDATE = /([\s,]*)([^\s,](?:\S*[^\s,])?)(,+|[^,]*)/g
const CSS_URL = /(\burl\(\s*(["']?))((?:(?!\2\s*\)).)+)(?=\2\s*\))|\/\*[^]*?\*\//g

/** Adds to `edits` what `rewrite` changes in the references of one tag. */
export function rewriteReferences(html: string, tag: Tag, rewrite: Rewrite, edits: Edit[]): void {
  const names = REFERENCES.get(tag.name)
  for (const attribute of tag.attributes) {
    const { name, value } = attribute
    let next = value
    if (name === 'style') next = rewriteCss(value, tag, rewrite)
    else if (value && names?.includes(name)) next = rewriteValue(name, value, tag, rewrite)
    if (next !== value) edits.push(setAttribute(tag, attribute, next))
  }
  if (tag.name === 'style' && tag.endTag) {
    const css = html.slice(tag.end, tag.endTag.start)
    const text = rewriteCss(css, tag, rewrite)
    if (text !== css) edits.push({ start: tag.end, end: tag.endTag.start, text })
  }
}

function rewriteValue(name: string, value: string, tag: Tag, rewrite: Rewrite): string {
  if (name.endsWith('srcset')) {
    return value.replace(
      CANDIDATE,
      (_, before, url, after) => before + rewrite(url, 'resource', tag) + after,
    )
  }
  if (tag.name !== 'meta') return rewrite(value, roleOf(name, tag), tag)

  const kind =
    attributeOf(tag, 'property') ?? attributeOf(tag, 'name') ?? attributeOf(tag, 'http-equiv')
  if (MEDIA_META.test(kind?.value ?? '')) return rewrite(value, 'resource', tag)
  if (kind?.value.toLowerCase() !== 'refresh') return value
  return value.replace(/(?<=url\s*=\s*['"]?)[^'"\s]+/i, (url) => rewrite(url, 'link', tag))
}

function roleOf(name: string, tag: Tag): Role {
  if (tag.name === 'a' || tag.name === 'area' || tag.name === 'iframe') return 'link'
  if (name.endsWith('action')) return 'action'
  const isPage = tag.name === 'link' && PAGE_RELATION.test(attributeOf(tag, 'rel')?.value ?? '')
  return isPage ? 'link' : 'resource'
}

function rewriteCss(css: string, tag: Tag, rewrite: Rewrite): string {
  if (!css.includes('url(')) return css
  return css.replace(CSS_URL, (match, opening?: string, _quote?: string, url?: string) =>
    url === undefined || url.startsWith('#') ? match : opening + rewrite(url, 'resource', tag),
  )
}
