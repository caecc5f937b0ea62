export interface InspectorRow {
  cells: string[]
  /** Where the first cell leads. */
  href?: string
  /** Text, or data to show as JSON. */
  detail?: unknown
}

export type InspectorData = Partial<
  Record<'problems' | 'collections' | 'pages' | 'components', InspectorRow[]>
>

/** Runs in the browser, from its own source text, so it may use nothing from outside itself. */
function startInspector(): (data: InspectorData) => void {
  const PAGE_SIZE = 200
  const search = document.querySelector('input')!
  const tables = new Map<string, { row: InspectorRow; text: string }[]>()
  const make = <Name extends keyof HTMLElementTagNameMap>(
    name: Name,
    ...children: (Node | string)[]
  ): HTMLElementTagNameMap[Name] => {
    const element = document.createElement(name)
    element.append(...children)
    return element
  }

  function rowElement({ cells: [first = '', ...rest], href, detail }: InspectorRow): HTMLElement {
    const text = typeof detail === 'string' ? detail : JSON.stringify(detail, null, 2)
    const cells = [
      href ? Object.assign(make('a', first), { href }) : first,
      ...rest,
      text ? make('details', make('summary', 'Show'), make('pre', text)) : '',
    ]
    return make('tr', ...cells.map((cell) => make('td', cell)))
  }

  // Only some rows are ever in the document, which keeps thousands of pages quick.
  function draw(name: string, limit = PAGE_SIZE): void {
    const words = search.value.toLowerCase().split(/\s+/)
    const all = tables.get(name)!
    const found = all.filter(({ text }) => words.every((word) => text.includes(word)))
    const section = document.getElementById(name)!
    section.querySelector('small')!.textContent =
      found.length === all.length ? `${all.length}` : `${found.length} of ${all.length}`
    section
      .querySelector('tbody')!
      .replaceChildren(...found.slice(0, limit).map(({ row }) => rowElement(row)))
    section.querySelector('table')!.hidden = found.length === 0
    Object.assign(section.querySelector('button')!, {
      hidden: found.length <= limit,
      onclick: () => draw(name, limit * 4),
    })
  }

  search.oninput = () => tables.forEach((_, name) => draw(name))
  return (data) => {
    for (const [name, rows] of Object.entries(data)) {
      const added = rows.map((row) => ({
        row,
        text: JSON.stringify([row.cells, row.detail]).toLowerCase(),
      }))
      tables.set(name, [...(tables.get(name) ?? []), ...added])
      draw(name)
    }
  }
}

/** Runs in the browser too. */
function addRefetchButton(address: string): void {
  const button = document.createElement('button')
  button.textContent = 'Fetch entries again'
  button.onclick = async () => {
    button.disabled = true
    await fetch(address, { method: 'POST', headers: { 'content-type': 'application/json' } })
    location.reload()
  }
  document.querySelector('header')?.append(button)
}

/** The script for a button that calls the collections' functions again. */
export function refetchButton(address: string): string {
  return `(${addRefetchButton})(${JSON.stringify(address)})`
}

const section = (id: string, title: string, columns: string[]): string => `<section id="${id}">
<h2>${title} <small>checking...</small></h2>
<table hidden><thead><tr>${columns.map((column) => `<th>${column}</th>`).join('')}</tr></thead><tbody></tbody></table>
<button hidden>Show more</button>
</section>`

export const INSPECTOR_PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Pagewright</title>
<style>
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif }
body { max-width: 75rem; margin: 0 auto; padding: 0 1rem 4rem }
header { position: sticky; top: 0; display: flex; gap: 1.5rem; align-items: center; padding: 1rem 0; background: Canvas }
h1 { margin: 0; font-size: 1.3rem }
h2 { font-size: 1.05rem }
small { color: GrayText; font-weight: normal }
input { flex: 1; min-width: 0; padding: .5rem .75rem; font: inherit }
table { width: 100%; border-collapse: collapse; table-layout: fixed }
th, td { padding: .35rem .75rem .35rem 0; border-bottom: 1px solid #8884; text-align: left; vertical-align: top; overflow-wrap: anywhere }
pre { margin: .25rem 0; font-size: .8rem; white-space: pre-wrap }
summary { color: GrayText; cursor: pointer }
section button { margin-top: 1rem }
header button { padding: .5rem .75rem; font: inherit }
</style>
<header><h1>Pagewright</h1><input type="search" placeholder="Search addresses, sources, layouts and data" aria-label="Search" autofocus></header>
${section('problems', 'Broken links and other faults', ['Where', 'What', 'Detail'])}
${section('collections', 'Collections', ['Name', 'Entries', 'Sources'])}
${section('pages', 'Addresses', ['Address', 'Source', 'Layouts', 'Data'])}
${section('components', 'Components', ['Address', 'Components', ''])}
<script>const show = (${startInspector})()</script>
`
