import { PagewrightError } from '@pagewright/base/errors'
import { applyEdits, scanTags } from '@pagewright/base/html'
import { createMatcher } from '@pagewright/base/paths'
import { digest } from '@pagewright/base/values'
import { type FinishedPage, type Options, prefixesFor } from '@pagewright/site'

/**
 * Vite takes milliseconds over each HTML entry, so it gets a shell in place of a page: a document
 * with only the page's scripts and styles. Whatever Vite and its plugins put in the shell is then
 * spliced into every page that shares it.
 */
export interface Shell {
  /** From Vite's root. */
  path: string
  html: string
  isWholePage: boolean
}

/** An element, since a minifying plugin would drop a comment. */
const SLOT = '<meta name="pagewright-slot">'
const SLOT_PATTERN = /<meta name="?pagewright-slot"?\s*\/?>/
const SEGMENTS = new RegExp(
  `<head[^>]*>([^]*?)${SLOT_PATTERN.source}([^]*?)</head>\\s*<body[^>]*>([^]*?)${SLOT_PATTERN.source}([^]*)</body>`,
  'i',
)

const ASSET_TAGS =
  /^(?:audio|embed|img|image|input|link|meta|object|script|source|track|use|video)$/
/** A noncharacter, standing in for a `%` that Vite would take for the start of `%ENV%`. */
const PERCENT = '\uFDD2'

export function createShellMaker({
  wholePages = false,
}: Options): (path: string, page: FinishedPage) => Shell {
  const isWhole = typeof wholePages === 'boolean' ? () => wholePages : createMatcher(wholePages)
  const shared = new Map<string, Shell>()
  return (path, page) => {
    if (isWhole(path)) return { path, html: wholePage(page), isWholePage: true }
    if (!shared.has(page.shell)) {
      const html = `<!doctype html><html><head>${SLOT}${page.shell}</head><body>${SLOT}</body></html>`
      shared.set(page.shell, {
        path: `pagewright-${digest(page.shell, 8)}.html`,
        html,
        isWholePage: false,
      })
    }
    return shared.get(page.shell)!
  }
}

/** The page's references are final already, so Vite is told to leave them. */
function wholePage({ parts, shell }: FinishedPage): string {
  const guarded = parts.map((html) => {
    const edits = scanTags(html)
      .filter(({ name }) => ASSET_TAGS.test(name))
      .map(({ start, name }) => ({
        start: start + name.length + 1,
        end: start + name.length + 1,
        text: ' vite-ignore',
      }))
    return applyEdits(html, edits).replace(/%(?=\w+%)/g, PERCENT)
  })
  return guarded.toSpliced(2, 0, shell).join('')
}

/** Gives a function that completes a page from its shell, as Vite has transformed that. */
export function createSplicer(
  shell: Shell,
  transformed: string,
  base: string,
): (path: string, page: FinishedPage) => string {
  if (shell.isWholePage) return () => transformed.replaceAll(PERCENT, '%')
  const segments = SEGMENTS.exec(transformed)
    ?.slice(1)
    .map((segment) => segment.trim())
  if (!segments) {
    throw new PagewrightError(
      'plugin_failed',
      "A Vite plugin's transformIndexHtml replaced the whole document.",
      {
        hint: 'Such a plugin needs to see whole pages: set the option `wholePages: true`.',
      },
    )
  }
  return (path, { parts }) => {
    // With a relative base, Vite counted from the shell, which lies at the root.
    const prefix = base === './' && prefixesFor(path, base).base
    const [a, b, c, d] = prefix
      ? segments.map((segment) => segment.replace(/(?<=["'(])\.\//g, prefix))
      : segments
    return parts[0]! + a + parts[1] + b + parts[2] + c + parts[3] + d + parts[4]
  }
}
