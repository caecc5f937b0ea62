/// <reference types="vite/client" />
// Runs in the browser during dev: on our pages, and on an app's pages that import our modules.
import { isSame, needsReload, patchDocument } from './patch.ts'
import {
  type Baseline,
  BASELINE_ENDPOINT,
  type Fault,
  FAULT_ENDPOINT,
  IMPORTED_FLAG,
  type Update,
  UPDATE_HEADER,
} from './protocol.ts'

const hot = import.meta.hot!
const base = import.meta.env.BASE_URL
const OUR_SCRIPT = 'script[data-pagewright]'
let overlay: Element | undefined
let isOverlayOn = true

function showFault(fault: Fault | undefined): void {
  overlay?.remove()
  const Overlay = isOverlayOn ? customElements.get('vite-error-overlay') : undefined
  overlay = fault && Overlay && document.body.appendChild(new Overlay(fault))
}

async function getJson<Value>(path: string): Promise<Value> {
  return (await fetch(base + path)).json()
}

function parsePage(html: string): Document {
  // Vite stamps the address of a script that has had a hot update.
  return new DOMParser().parseFromString(
    html.replace(/(?<=<script[^>]*)[?&]t=\d{13}/g, ''),
    'text/html',
  )
}

async function followApp(): Promise<void> {
  hot.on('pagewright:update', ({ fault }: Update) => showFault(fault))
  showFault((await getJson<Fault[]>(FAULT_ENDPOINT))[0])
}

/** Keeps a static page in step with its sources, in place wherever that is safe. */
function followPage(script: HTMLElement): void {
  // A script on the page may change the address later.
  const address = location.href
  const { pagewright: id, status } = script.dataset
  let current: Document | undefined
  let standingFault: Fault | undefined

  async function update({ fault, isFaultNew, assets }: Update): Promise<void> {
    const loaded = performance
      .getEntriesByType('resource')
      .map(({ name }) => new URL(name).pathname)
    if (assets.some((asset) => loaded.includes(asset))) return location.reload()
    const response = await fetch(address, {
      headers: { accept: 'text/html', [UPDATE_HEADER]: '1' },
    })
    if (response.status === 500) return showFault(await response.json())

    const next = parsePage(await response.text())
    if (!current || String(response.status) !== status || !next.querySelector(OUR_SCRIPT)) {
      return location.reload()
    }
    if (needsReload(current, next)) return location.reload()
    const hasChanged = !isSame(current.documentElement, next.documentElement)
    // A page that only lists a faulty file should say why that has gone missing.
    standingFault = (isFaultNew && hasChanged) || standingFault ? fault : undefined
    if (hasChanged) patchDocument(current, next, document)
    current = next
    showFault(standingFault)
    if (hasChanged) document.dispatchEvent(new Event('pagewright:updated'))
  }

  let queue = getJson<Baseline>(`${BASELINE_ENDPOINT}?id=${id}`).then(
    async ({ html, isCurrent }) => {
      if (!html) return
      current = parsePage(html)
      if (!isCurrent) await update({ isFaultNew: false, assets: [] })
    },
  )
  hot.on(
    'pagewright:update',
    (news: Update) => (queue = queue.catch(console.error).then(() => update(news))),
  )

  // When an app does not accept an update of our modules, Vite reloads every open page. It spares
  // those that do not match the message's `path`.
  hot.on('vite:beforeFullReload', (payload) => {
    if (payload.triggeredBy?.includes('virtual:pagewright') && !(IMPORTED_FLAG in globalThis)) {
      payload.path = '/@pagewright/another-page.html'
    }
  })

  const notice = document.querySelector<HTMLElement>('pre[data-pagewright-fault]')
  if (notice && status === '500') showFault(JSON.parse(notice.dataset.pagewrightFault!))
}

export function start(options: { overlay: boolean }): void {
  isOverlayOn = options.overlay
  hot.on('pagewright:before-update', () => showFault(undefined))
  const script = document.querySelector<HTMLElement>(OUR_SCRIPT)
  if (script) followPage(script)
  else void followApp()
}
