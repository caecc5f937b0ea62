import { isDeepStrictEqual } from 'node:util'
import { type Document, setContents } from '@pagewright/core/parts'
import type { Site } from '../render/site.ts'
import { mayReadBodies } from './body-readers.ts'

/**
 * The commonest edit changes only the text of a post. If no code of the user's can have read that
 * text, nothing but the body depends on it, and the site need not be made again. Returns whether
 * it could bring `site` up to date with the changed files.
 */
export async function reviseBodies(site: Site, changed: string[]): Promise<boolean> {
  if (site.report.faults.all.length > 0 || mayReadBodies(site, site.catalog.entries)) return false
  if (changed.some((path) => site.markdown.includedFiles.has(path))) return false
  try {
    for (const path of changed) if (!(await reviseBody(site, path))) return false
  } catch {
    // Making the site again will find the fault, and report it in the usual way.
    return false
  }
  // Any template or component may show the body that has changed.
  site.renderer.bodies.forgetAll(({ entry }) => entry.isTemplate || site.transforms.body.length > 0)
  return true
}

async function reviseBody(
  { folders, catalog, markdown, renderer }: Site,
  path: string,
): Promise<boolean> {
  const name = folders.content.nameOf(path)
  const [entry, source] = [catalog.entryAt(name), folders.content.files.get(name)]
  if (!entry?.isMarkdown || entry.isTemplate || entry.fields.paginate || !source) return false
  if (entry.original) return false
  const document = source.document()
  if (!document || !differsOnlyInBody(entry.document, document)) return false

  const { html, headings, program, added } = await markdown.render(document.body, document)
  const before = await (markdown.renderUnhighlighted ?? markdown.render)(
    entry.document.body,
    entry.document,
  )
  if (!isDeepStrictEqual(added, before.added)) return false
  if ([entry.document, document].some((one) => markdown.warningsOf(one).length > 0)) return false
  for (const one of [entry, ...catalog.entries.filter(({ original }) => original === entry)]) {
    const { fields } = one
    one.origin.document = one.document = document
    one.body = { kind: 'html', html, headings, markdown: document.body, program }
    renderer.bodies.forgetAll((page) => page.entry === one)
    setContents(fields, html)
    if (fields.stats && !Object.hasOwn(document.fields, 'stats')) fields.stats = source.stats
  }
  return true
}

function differsOnlyInBody(before: Document, after: Document): boolean {
  const head = ({ text, body }: Document): string => text.slice(0, text.length - body.length)
  return head(before) === head(after) && before.warnings.length + after.warnings.length === 0
}
