/** A body as it is sent to the browser. */
export interface SentBody {
  html: string
  headings: unknown[]
  /** The links to entries that the app renders, each with the path for its router. */
  links?: string[][]
  /** Set if the body has components. It is the key to fetch them by. */
  live?: string
}

export type Revive = (element: Element, live: string, undone: AbortSignal) => unknown

/**
 * What `load()` gives. The source text of this function goes into our modules, so it may use nothing
 * from outside itself. All that components need is fetched by `revive`, once `mount` is called.
 */
export function toLoadedBody(
  { html, headings, links = [], live }: SentBody,
  revive?: Revive,
): object {
  function mount(
    element: HTMLElement,
    { navigate }: { navigate?(path: string): unknown } = {},
  ): () => void {
    const undoing = new AbortController()
    function onClick(event: MouseEvent): void {
      const link = (event.target as Element).closest('[href]:not([download])')
      const path = links.find(([href]) => href === link?.getAttribute('href'))?.[1]
      const isPlain = !(
        event.button ||
        event.metaKey ||
        event.ctrlKey ||
        event.shiftKey ||
        event.altKey
      )
      const staysHere = (link?.getAttribute('target') || '_self') === '_self'
      if (!navigate || !path || !isPlain || !staysHere || event.defaultPrevented) return
      event.preventDefault()
      navigate(path)
    }
    element.innerHTML = html
    element.addEventListener('click', onClick)
    if (live) revive?.(element, live, undoing.signal)
    return () => {
      if (undoing.signal.aborted) return
      undoing.abort()
      element.removeEventListener('click', onClick)
      element.replaceChildren()
    }
  }
  // Not enumerable, so that a server's loader can still send the rest as data.
  return Object.defineProperty({ html, headings }, 'mount', { value: mount })
}
