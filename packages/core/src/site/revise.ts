import { isPlainObject, toList } from '../base/records.ts'
import type { Options } from '../model/options.ts'
import { pageOf } from '../model/page.ts'
import type { Site } from '../model/site.ts'
import { originOf, setContents } from '../pipeline/files.ts'
import type { Document } from '../source/document.ts'
import type { Folder } from '../source/folder.ts'

/**
 * The commonest edit changes only the text of a post. If no code of the user's can have read that
 * text, nothing but the body depends on it, and the site need not be made again. Returns whether
 * it could bring `site` up to date with the changed files.
 */
export async function reviseBodies(
  site: Site,
  content: Folder,
  changed: string[],
): Promise<boolean> {
  if (site.faults.all.length > 0 || site.locals.global || mayReadBodies(site.options)) return false
  try {
    for (const path of changed) if (!(await reviseBody(site, content, path))) return false
  } catch {
    // Making the site again will find the fault, and report it in the usual way.
    return false
  }
  // Any template may show this body.
  for (const file of [...site.entries, ...Object.values(site.files)]) {
    const page = pageOf(file)
    if (page?.isTemplate) page.rendered = undefined
  }
  return true
}

function mayReadBodies({ plugins, pages, defaults, collections = {} }: Options): boolean {
  const settings = Object.values(collections).filter((given) => isPlainObject(given))
  const values = toList(defaults).flatMap((set) => Object.entries(set.defaults ?? {}))
  return (
    Boolean(plugins || pages) ||
    values.some(([key, value]) => key === 'contents' || typeof value === 'function') ||
    settings.some(
      ({ filter, sortBy = '' }) =>
        filter || typeof sortBy !== 'string' || /^(?:contents|headings|stats)/.test(sortBy),
    )
  )
}

async function reviseBody(site: Site, content: Folder, path: string): Promise<boolean> {
  const name = content.nameOf(path)
  const [entry, source] = [site.sources.get(name), content.files.get(name)]
  const page = entry && pageOf(entry)
  const document = page?.isMarkdown && !page.isTemplate && !entry!.paginate && source?.document()
  if (!entry || !page || !document || !differsOnlyInBody(page.document, document)) return false

  const { html, headings } = await site.markdown.render(document.body, document)
  originOf(entry)!.document = page.document = document
  page.body = html
  page.headings = headings
  page.rendered = undefined
  setContents(entry, html)
  if (entry.stats && !Object.hasOwn(document.fields, 'stats')) entry.stats = source!.stats
  return true
}

function differsOnlyInBody(before: Document, after: Document): boolean {
  const head = ({ text, body }: Document): string => text.slice(0, text.length - body.length)
  return head(before) === head(after) && before.warnings.length + after.warnings.length === 0
}
