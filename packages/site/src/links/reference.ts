import { decodePath, encodePath } from '@pagewright/base/address'

/** A reference within the site. */
export interface Reference {
  /** Decoded. Empty for a reference to the page itself. */
  path: string
  /** The query and the fragment, as written. */
  suffix: string
}

/** Nothing for a reference to another site, or with a scheme such as `mailto:`. */
export function parseReference(url: string): Reference | undefined {
  const text = url.trim()
  if (/^(?:[a-z][a-z\d+.-]*:(?!\\|%5C)|\/\/)/i.test(text)) return undefined
  const end = text.search(/[?#]/)
  const path = decodePath(end < 0 ? text : text.slice(0, end)).replaceAll('\\', '/')
  return { path, suffix: end < 0 ? '' : text.slice(end) }
}

export function formatReference({ path, suffix }: Reference): string {
  return encodePath(path) + suffix
}
