import { type Document, originOf, setContents } from '@pagewright/core/parts'
import { pageOf } from '../model/page.ts'
import type { SiteState } from '../model/state.ts'
import { mayReadBodies } from './body-readers.ts'

/**
 * The commonest edit changes only the text of a post. If no code of the user's can have read that
 * text, nothing but the body depends on it, and the site need not be made again. Returns whether
 * it could bring `site` up to date with the changed files.
 */
export async function reviseBodies(site: SiteState, changed: string[]): Promise<boolean> {
  if (site.report.faults.all.length > 0 || mayReadBodies(site)) return false
  try {
    for (const path of changed) if (!(await reviseBody(site, path))) return false
  } catch {
    // Making the site again will find the fault, and report it in the usual way.
    return false
  }
  // Any template or component may show this body.
  for (const file of [...site.catalog.entries, ...Object.values(site.outputs.files)]) {
    const page = pageOf(file)
    if (page && (page.isTemplate || site.transforms.body.length > 0)) page.rendered = undefined
  }
  return true
}

async function reviseBody(
  site: Pick<SiteState, 'folders' | 'catalog' | 'markdown'>,
  path: string,
): Promise<boolean> {
  const { content } = site.folders
  const name = content.nameOf(path)
  const [entry, source] = [site.catalog.sources.get(name), content.files.get(name)]
  const page = entry && pageOf(entry)
  const document = page?.isMarkdown && !page.isTemplate && !entry!.paginate && source?.document()
  if (!entry || !page || !document || !differsOnlyInBody(page.document, document)) return false

  const { html, headings } = await site.markdown.render(document.body, document)
  originOf(entry)!.document = page.document = document
  page.body = html
  page.headings = headings
  page.rendered = page.highlighted = undefined
  setContents(entry, html)
  if (entry.stats && !Object.hasOwn(document.fields, 'stats')) entry.stats = source!.stats
  return true
}

function differsOnlyInBody(before: Document, after: Document): boolean {
  const head = ({ text, body }: Document): string => text.slice(0, text.length - body.length)
  return head(before) === head(after) && before.warnings.length + after.warnings.length === 0
}
