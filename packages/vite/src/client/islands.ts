// All that a page with islands loads before one of them is due. It must stay under 2 kB gzipped.
import type { RenderRequest } from './adapter-types.ts'

const [ISLAND, SLOT] = ['pagewright-island', 'pagewright-slot']
const WAS = 'data-pagewright-was'
const islands = new Map<string, Island>()

/** The site's root, and the module of each component on this page. */
function settings(): { base: string; modules: Record<string, string> } {
  return JSON.parse(
    document.querySelector<HTMLMetaElement>('meta[name=pagewright-islands]')!.content,
  )
}

class Island extends HTMLElement {
  /** Holds the children, whether or not the component shows them now. */
  held?: Element | DocumentFragment
  request?: RenderRequest
  stop?: () => void

  connectedCallback(): void {
    if (this.request) return
    this.request = JSON.parse(this.getAttribute('request')!)
    islands.set(this.request!.id, this)
    const hidden = this.querySelector<HTMLTemplateElement>(':scope>template[data-pagewright]')
    hidden?.remove()
    this.held = hidden?.content ?? this.own(SLOT)[0]

    const url = new URL(settings().modules[this.getAttribute('component')!]!, document.baseURI).href
    const client = this.getAttribute('client')
    const start = (): void => void this.start(url, client !== 'only')
    if (client === 'visible' && this.querySelector(`:not(${SLOT})`)) {
      const observer = new IntersectionObserver((entries) => {
        if (!entries.some(({ isIntersecting }) => isIntersecting)) return
        observer.disconnect()
        start()
      })
      // Neither it nor a slot has a box of its own.
      for (const box of this.querySelectorAll(`:scope>*,:scope>${SLOT}>*`)) observer.observe(box)
    } else if (client === 'idle') (window.requestIdleCallback ?? setTimeout)(start)
    else start()
  }

  disconnectedCallback(): void {
    // Among the children of another island, it may be shown again.
    queueMicrotask(() => this.isConnected || this.closest(SLOT) || this.stop?.())
  }

  /** Those that the component has rendered, rather than its children. */
  own(selector: string): Element[] {
    return [...this.querySelectorAll(selector)].filter(
      (found) => found.parentElement!.closest(`${ISLAND},${SLOT}`) === this,
    )
  }

  async start(url: string, hasMarkup: boolean): Promise<void> {
    const { default: mount } = await import(/* @vite-ignore */ url)
    // The page has given links their base. While it hydrates, the framework is told what it wrote.
    const changed = this.own(`[${WAS}]`)
    for (const element of changed) {
      const was = JSON.parse(element.getAttribute(WAS)!)
      element.removeAttribute(WAS)
      element.getAttribute = (name) => {
        const value = Element.prototype.getAttribute.call(element, name)
        // `null` stands for the full address.
        return was[name] === null ? new URL(value!, document.baseURI).href : (was[name] ?? value)
      }
    }
    const { base } = settings()
    if (base !== '/') {
      new MutationObserver(() => this.addBase(base)).observe(this, {
        subtree: true,
        childList: true,
        attributeFilter: ['href', 'src'],
      })
    }
    this.stop = await mount(this.request, this, hasMarkup)
    for (const element of changed) delete (element as Partial<Element>).getAttribute
  }

  /** For what the component renders later. */
  addBase(base: string): void {
    for (const name of ['href', 'src']) {
      for (const element of this.own(`[${name}^="/"]:not([${name}^="//"],[vite-ignore])`)) {
        const url = element.getAttributeNode(name)!.value
        if (!`${url}/`.startsWith(base)) element.setAttribute(name, base + url.slice(1))
      }
    }
  }
}

/** Frameworks render it empty. It takes the children from wherever they are, with their state. */
class ChildrenSlot extends HTMLElement {
  connectedCallback(): void {
    const id = this.dataset.for!
    const near = this.closest<Island>(ISLAND)
    const island = near?.request?.id === id ? near : islands.get(id)
    const held = island?.held
    if (!held || this.firstChild) return
    this.append(...(held.isConnected ? held.cloneNode(true) : held).childNodes)
    island.held = this
  }
}

customElements.define(ISLAND, Island)
customElements.define(SLOT, ChildrenSlot)
