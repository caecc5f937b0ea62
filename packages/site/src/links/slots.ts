import { endOf, type Tag } from '@pagewright/base/html'

/** Where other Vite plugins ask for their tags to go. */
export type Slot = 'head-start' | 'head-end' | 'body-start' | 'body-end'

const HEAD_CONTENT = /^(?:html|head|meta|title|link|base|style|script)$/

/** A page may lack any of the tags that mark these places, and a fragment lacks them all. */
export function findSlots(html: string, tags: Tag[]): { slot: Slot; at: number }[] {
  let root, head, headClose, body, bodyClose, rootClose
  for (const tag of tags) {
    if (tag.name === 'html') root ??= tag
    else if (tag.name === 'head') head ??= tag
    else if (tag.name === '/head') headClose ??= tag
    else if (tag.name === 'body') body ??= tag
    else if (tag.name === '/body') bodyClose = tag
    else if (tag.name === '/html') rootClose = tag
  }

  const headStart = (head ?? root)?.end ?? /^\s*<!doctype[^>]*>/i.exec(html)?.[0].length ?? 0
  const headEnd = Math.max(
    headStart,
    (headClose ?? body)?.start ?? endOfImpliedHead(html, tags, headStart),
  )
  const bodyStart = Math.max(headEnd, (body ?? headClose)?.end ?? 0)
  const bodyEnd = Math.max(bodyStart, (bodyClose ?? rootClose)?.start ?? html.length)
  return [
    { slot: 'head-start', at: headStart },
    { slot: 'head-end', at: headEnd },
    { slot: 'body-start', at: bodyStart },
    { slot: 'body-end', at: bodyEnd },
  ]
}

function endOfImpliedHead(html: string, tags: Tag[], start: number): number {
  let end = start
  for (const tag of tags) {
    if (tag.start < start) continue
    if (!HEAD_CONTENT.test(tag.name) || !isFiller(html.slice(end, tag.start))) break
    end = endOf(tag)
  }
  return end
}

/** Whether the HTML is only spaces and comments. */
export function isFiller(html: string): boolean {
  return /^\s*(?:<!--(?:[^-]|-(?!->))*-->\s*)*$/.test(html)
}
