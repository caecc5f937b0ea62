import { marker } from './markers.ts'
import type { HtmlEntry } from './plan-entries.ts'

const SCRIPT =
  /\s*(<script (?:async )?type="module" crossorigin src="[^"]*"><\/script>|<link rel="modulepreload" crossorigin href="[^"]*">)/g
const STYLESHEET = /\s*(<link rel="stylesheet" crossorigin href="[^"]*">)/g

/**
 * A build adds what it has bundled to the end of the head. This moves those tags back between
 * their markers, before other plugins can change how they look.
 */
export function gatherBundledTags(html: string, { attributes }: HtmlEntry): string {
  for (const [name, pattern] of [
    ['script', SCRIPT],
    ['stylesheet', STYLESHEET],
  ] as const) {
    const end = marker(`${name}-end`)
    if (!html.includes(end)) continue
    const tags = [...html.matchAll(pattern)].map((match) => match[1]!)
    // Any scripts before the last are chunks that it imports.
    const own = tags.findLastIndex((tag) => tag.startsWith('<script'))
    if (own >= 0) {
      tags[own] = tags[own]!.replace(
        '></script>',
        () => `${attributes.replace(/ async(?:=\S*)?(?= |$)/, '')}></script>`,
      )
    }
    html = html.replace(pattern, '').replace(end, () => tags.join('') + end)
  }
  return html
}
