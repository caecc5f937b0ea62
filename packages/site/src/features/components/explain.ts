import {
  displayPath,
  type ErrorDetails,
  messageOf,
  PagewrightError,
  positionAt,
} from '@pagewright/base/errors'
import { escapeRegExp } from '@pagewright/base/values'
import type { Document } from '@pagewright/core/parts'
import type { Component } from '../../model/component-loader.ts'
import { proseOf } from '../../model/prose.ts'
import type { Use } from './find-tags.ts'

const NEEDS_BROWSER =
  /\b(?:window|document|navigator|location|(?:local|session)Storage|matchMedia|self|HTMLElement|customElements)\b.* is not (?:defined|a function)/
const NEEDS_BUNDLING =
  /ERR_(?:UNKNOWN_FILE_EXTENSION|UNSUPPORTED_DIR_IMPORT)|Named export .* not found/

/** Where a tag is written: as it came out if that is found, and else by its name. */
export function placeOfTag(
  { name, tag }: Pick<Use, 'name' | 'tag'>,
  page: Document,
  templates: Document[],
): ErrorDetails {
  const texts = [page, ...templates].map(({ file, text }) => ({ file, text, prose: proseOf(text) }))
  for (const find of [
    (prose: string) => prose.indexOf(tag),
    (prose: string) => prose.search(new RegExp(`<${escapeRegExp(name)}[\\s/>]`)),
  ]) {
    for (const { file, text, prose } of texts) {
      if (find(prose) >= 0) return { file, text, ...positionAt(text, find(prose)) }
    }
  }
  return { file: page.file }
}

/** The fault stands at the tag, and its message names the line in the component. */
export function componentFailure(
  { name, file }: Component,
  cause: unknown,
  inside: ErrorDetails,
  place: ErrorDetails,
  root: string,
): PagewrightError {
  const where = [displayPath(inside.file ?? file, root), inside.line, inside.line && inside.column]
    .filter(Boolean)
    .join(':')
  // The bundler wraps a compiler's error in one of its own.
  const reason = messageOf(
    (cause as { errors?: unknown[] } | undefined)?.errors?.[0] ?? cause,
  ).trim()
  const hint = NEEDS_BROWSER.test(reason)
    ? `It is first rendered in Node. Use the browser only in effects and handlers, or write <${name} client:only />.`
    : NEEDS_BUNDLING.test(`${(cause as NodeJS.ErrnoException)?.code} ${reason}`)
      ? `Node cannot load a package that it imports. List that in Vite's \`ssr.noExternal\`, or write <${name} client:only />.`
      : 'Mend the component, or its props here. If it needs a route, wrap the two in one component.'
  return new PagewrightError('component_failed', `<${name}> failed in ${where}: ${reason}`, {
    ...place,
    hint,
    cause,
  })
}
