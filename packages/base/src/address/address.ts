import { posix } from 'node:path'
import { lookup } from 'mrmime'
import { PagewrightError } from '../errors/error.ts'
import { extensionOf } from '../paths/paths.ts'
import { LIMITS } from '../values/limits.ts'

const MORE_FILE_TYPES = /^(?:ico|php|sh|scss|ics|vcf|opml)$/
/** Hosts read these by name. */
const HOST_FILES = /^\/?(?:_redirects|_headers|CNAME|\.nojekyll)$|(?:^|\/)\.htaccess$/

export function isHostFile(path: string): boolean {
  return HOST_FILES.test(path)
}

/** Whether a path names a file, such as `feed.xml`, rather than a page, such as `v1.2`. */
export function hasFileType(path: string): boolean {
  const extension = extensionOf(path)
  return (
    !path.endsWith('/') &&
    (MORE_FILE_TYPES.test(extension) || isHostFile(path) || typeof lookup(extension) === 'string')
  )
}

export function isHtmlPath(path: string): boolean {
  return /\.html?$/i.test(path)
}

/** The file that answers an address. Refuses whatever would lie outside the output folder. */
export function outputOf(address: string, isFile: boolean = hasFileType(address)): string {
  const refuse = (problem: string): never => {
    throw new PagewrightError(
      'invalid_address',
      `The address "${address.slice(0, 200)}" ${problem}.`,
      {
        hint: "Write it as a path from the site's root, such as /about/.",
      },
    )
  }
  if (address.length > LIMITS.addressLength) {
    refuse(`is longer than ${LIMITS.addressLength} characters`)
  }
  if (/^[a-z][a-z\d+.-]*:[\\/]/i.test(address)) refuse('is not a path on this site')
  if (/\p{Cc}/u.test(address)) refuse('holds a control character')

  const path = posix.normalize(`./${address.replaceAll('\\', '/').normalize('NFC')}/`).slice(0, -1)
  if (path === '..' || path.startsWith('../')) refuse('lies outside the output folder')
  if (path.split('/').some((part) => Buffer.byteLength(part) > 255)) {
    refuse('has a part too long for a file name')
  }
  if (path === '.') return 'index.html'
  return isFile ? path : `${path}/index.html`
}

/** The address of an output file, fit for an `href`, without Vite's `base`. */
export function urlOf(output: string): string {
  const isIndex = output === 'index.html' || output.endsWith('/index.html')
  return `/${encodePath(isIndex ? output.slice(0, -'index.html'.length) : output)}`
}

export function encodePath(path: string): string {
  if (!/[^\w./-]/.test(path)) return path
  // Quotes and brackets are legal, but would end a Markdown link or a CSS url().
  return encodeURI(path.toWellFormed()).replace(
    /[#?'()]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`,
  )
}

/** A `%` that starts no escape stands for itself. */
export function decodePath(path: string): string {
  if (!/[^\w./-]/.test(path)) return path
  try {
    return decodeURIComponent(path).normalize('NFC')
  } catch {
    return path.normalize('NFC')
  }
}

/** The files that could answer a decoded path from the site's root, in the order that hosts try. */
export function candidatesFor(path: string): string[] {
  const name = path.slice(1)
  return path.endsWith('/') ? [`${name}index.html`] : [name, `${name}/index.html`, `${name}.html`]
}
