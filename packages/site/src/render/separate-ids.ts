import { decodePath, encodePath } from '@pagewright/base/address'
import {
  applyEdits,
  attributeOf,
  findIds,
  scanTags,
  setAttribute,
  type Tag,
} from '@pagewright/base/html'
import { IslandTracker } from '../model/rendered-trees.ts'

const ID_LIST = /^(?:aria-describedby|aria-labelledby)$/

/**
 * Bodies are rendered alone, so two on one page may have the same ids. This renames the ids in
 * `embedded`, the bodies of other entries, and has those bodies' own links follow.
 */
export function separateIds(html: string, embedded: Iterable<string>): string {
  const places = [...embedded]
    .flatMap((body) => {
      const found = []
      for (
        let start = html.indexOf(body);
        start >= 0;
        start = html.indexOf(body, start + body.length)
      ) {
        found.push({ start, end: start + body.length, text: '' })
      }
      return found
    })
    .sort((a, b) => a.start - b.start || b.end - a.end)
  if (places.length === 0) return html

  const taken = new Set(findIds(applyEdits(html, places)))
  let reached = 0
  const edits = places.flatMap(({ start, end }) => {
    // One body may hold another.
    if (start < reached) return []
    reached = end
    return { start, end, text: renameTaken(html.slice(start, end), taken) }
  })
  return applyEdits(html, edits)
}

function renameTaken(body: string, taken: Set<string>): string {
  const islands = new IslandTracker()
  const tags = scanTags(body).filter((tag) => !islands.isHydrated(tag))
  const idOf = (tag: Tag): string => attributeOf(tag, 'id')?.value ?? ''
  const fragmentOf = (tag: Tag): string | undefined => {
    const href = tag.name === 'a' ? attributeOf(tag, 'href')?.value : undefined
    return href?.startsWith('#') ? decodePath(href.slice(1)) : undefined
  }
  const [own, linked] = [new Set(tags.map(idOf)), new Set(tags.map(fragmentOf))]
  const names = new Map<string, string>()
  for (const tag of tags) {
    const id = idOf(tag)
    // Any other id may be known to a script or a stylesheet.
    if (!id || !taken.has(id) || !(linked.has(id) || /^h[1-6]$/.test(tag.name))) continue
    let count = 1
    while (taken.has(`${id}-${count}`) || own.has(`${id}-${count}`)) count++
    names.set(id, `${id}-${count}`)
  }
  for (const id of own) taken.add(names.get(id) ?? id)

  const edits = tags.flatMap((tag) =>
    tag.attributes.flatMap((attribute) => {
      const { name, value } = attribute
      const isLink = name === 'href' && names.has(fragmentOf(tag) ?? '')
      const next = isLink
        ? `#${encodePath(names.get(fragmentOf(tag)!)!)}`
        : name === 'id' || ID_LIST.test(name)
          ? names.get(value)
          : undefined
      return next ? setAttribute(tag, attribute, next) : []
    }),
  )
  return applyEdits(body, edits)
}
