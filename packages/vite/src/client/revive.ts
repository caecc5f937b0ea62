// Brings a mounted body to life. An app fetches this when it mounts one that has components.
import './islands.ts'
import type { OfferedIslands } from './adapter-types.ts'

interface SentLiveBody {
  html: string
  head: string
  /** The site's root. */
  base: string
}

/** The page's title and description are the app's business. */
const FOR_THE_BODY = 'style,link[rel=stylesheet],script:not([src],[type])'

export async function reviveBody(
  modules: OfferedIslands['modules'],
  element: Element,
  { html, head, base }: SentLiveBody,
  undone: AbortSignal,
): Promise<void> {
  if (undone.aborted) return
  const tags = [
    ...document.createRange().createContextualFragment(head).querySelectorAll(FOR_THE_BODY),
  ]
  const sheets = tags
    .filter((tag) => tag instanceof HTMLLinkElement)
    .map((link) => new Promise((done) => (link.onload = link.onerror = done)))
  document.head.append(...tags)
  undone.addEventListener('abort', () => tags.forEach((tag) => tag.remove()))
  // A component may measure itself as soon as it is alive.
  await Promise.all(sheets)
  if (undone.aborted) return
  window.pagewrightIslands = { base, modules: { ...window.pagewrightIslands?.modules, ...modules } }
  element.innerHTML = html
}
