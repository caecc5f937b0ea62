// What stands in HTML for a rendered component. `client/islands.ts` in the plugin reads the same.

import {
  applyEdits,
  attributeOf,
  type Edit,
  escapeHtml,
  scanReferences,
  scanTags,
} from '@pagewright/base/html'
import { decodeHTMLAttribute } from 'entities/decode'
import { findSlots } from '../../links/slots.ts'

/** How a page uses a component: with which directive, if any. */
export interface ComponentNeed {
  name: string
  mode: 'static' | 'load' | 'idle' | 'visible' | 'only'
}

export const SLOT_ELEMENT = /(<pagewright-slot\b[^>]*>)<\/pagewright-slot>/g
const NOTE = /<meta name="pagewright-(needs|head)" content="([^"]*)">/g
const NEEDS =
  /<meta\s+(?:name="?pagewright-components"?\s+content="?([^">]*)"?|content="?([^">]*)"?\s+name="?pagewright-components"?)\s*\/?>/
const HYDRATION_COMMENT = /<!--(?:[[\]$/ ][\w!?$-]*|v-if)?-->/g

/** A note travels with a body to whichever page shows it. */
export function note(kind: 'needs' | 'head', content: string): string {
  return `<meta name="pagewright-${kind}" content="${escapeHtml(content)}">`
}

/** Replaces the notes of a page with one tag in its head, which lists what it needs. */
export function gatherNotes(html: string): string {
  if (!html.includes('<meta name="pagewright-')) return html
  const found = { needs: new Set<string>(), head: new Set<string>() }
  const rest = html.replace(NOTE, (_, kind: keyof typeof found, content: string) => {
    found[kind].add(decodeHTMLAttribute(content))
    return ''
  })
  if (found.needs.size === 0) return rest
  // Most of a page is its body, which need not be scanned.
  const start = rest.slice(0, rest.lastIndexOf('</head>') + '</head>'.length)
  const head = start.endsWith('</head>') ? start : rest
  const at = findSlots(head, scanReferences(head))[1]!.at
  const tag = `<meta name="pagewright-components" content="${[...found.needs].join(',')}">`
  return rest.slice(0, at) + [...found.head].join('') + tag + rest.slice(at)
}

/** The components that a finished page uses. */
export function componentsOf({ parts }: { parts: string[] }): ComponentNeed[] {
  for (const part of parts) {
    const match = NEEDS.exec(part)
    if (match) return parseNeeds(match[1] ?? match[2]!)
  }
  return []
}

/** Puts what its components need into a page. */
export function meetNeeds(html: string, tagsFor: (needs: ComponentNeed[]) => string): string {
  return html.replace(NEEDS, (_, first?: string, second?: string) =>
    tagsFor(parseNeeds(first ?? second!)),
  )
}

function parseNeeds(list: string): ComponentNeed[] {
  return list.split(',').map((need) => {
    const [name, mode] = need.split(':')
    return { name: name!, mode: mode as ComponentNeed['mode'] }
  })
}

export function withoutHydrationComments(html: string): string {
  return html.replace(HYDRATION_COMMENT, '')
}

/** Makes each island its static HTML. `keepsCss` is for a piece that still goes into a page. */
export function flattenIslands(html: string, keepsCss: boolean): string {
  if (!html.includes('pagewright-')) return html
  const edits: Edit[] = []
  let hidden: { start: number; depth: number } | undefined
  for (const tag of scanTags(html)) {
    // The children that an island does not show at first.
    if (tag.name === 'template' && (hidden || attributeOf(tag, 'data-pagewright'))) {
      hidden ??= { start: tag.start, depth: 0 }
      hidden.depth++
    } else if (tag.name === '/template' && hidden && --hidden.depth === 0) {
      edits.push({ start: hidden.start, end: tag.end, text: '' })
      hidden = undefined
    }
  }
  const flat = withoutHydrationComments(applyEdits(html, edits)).replace(
    /<\/?pagewright-(?:island|slot)\b[^>]*>|(<[^<>]*) data-pagewright-was="[^"]*"/g,
    '$1',
  )
  return keepsCss
    ? flat.replace(NOTE, (whole, kind: string, content: string) =>
        kind === 'head'
          ? whole
          : content.endsWith(':only')
            ? ''
            : note('needs', content.replace(/:\w+$/, ':static')),
      )
    : flat.replace(NOTE, '').replace(NEEDS, '')
}
