import { decodePath } from '@pagewright/base/address'

/** A reference within the site. */
export interface Reference {
  /** Decoded. Empty for a reference to the page itself. */
  path: string
  /** The query and the fragment, as written. */
  suffix: string
}

/** Gives nothing for a reference to another site, or with a scheme such as `mailto:`. */
export function parseReference(url: string): Reference | undefined {
  // Other spaces are part of the name.
  const text = url.replace(/^[\t\n\f\r ]+|[\t\n\f\r ]+$/g, '')
  if (/^(?:[a-z][a-z\d+.-]*:(?!\\|%5C)|\/\/)/i.test(text)) return undefined
  const end = text.search(/[?#]/)
  const path = decodePath(end < 0 ? text : text.slice(0, end)).replaceAll('\\', '/')
  return { path, suffix: end < 0 ? '' : text.slice(end) }
}
