import { applyEdits, scanTags } from '@pagewright/base/html'
import { createMatcher } from '@pagewright/base/paths'
import { digest } from '@pagewright/base/values'
import type { FinishedPage, Hole, Lifted, Options, Slot } from '@pagewright/site'
import { betweenMarkers, marker, styleMarker, takeMarked } from './markers.ts'
import { findRuns, holesOf, joinedEverywhere, type Run } from './tag-groups.ts'

/**
 * Vite takes milliseconds over each HTML entry, so it gets shells in place of pages: documents
 * with only a run of scripts or stylesheets. What it makes of each goes where the run stood.
 */
export interface Shell {
  /** From Vite's root. */
  path: string
  html: string
  /** Each page has one frame, from which it also takes the tags that other plugins add. */
  role: 'frame' | 'whole page' | 'part'
  /** To put back on its script. */
  attributes: string
  /** What it holds, in order. */
  lifted: Lifted[]
}

/** How to complete the pages that have the same scripts and styles in the same places. */
export interface ShellPlan {
  frame: Shell
  /** By the index of the gap that a run starts in: its shell, and the markers that it is between. */
  runs: Map<number, { shell: Shell; name: string }>
}

const ASSET_TAGS =
  /^(?:audio|embed|img|image|input|link|meta|object|script|source|track|use|video)$/
/** A noncharacter, standing in for a `%` that Vite would take for the start of `%ENV%`. */
export const PERCENT = '\uFDD2'

/** Gives the plan of each page, by its output path. */
export function planShells(
  pages: Map<string, FinishedPage>,
  { wholePages = false }: Options,
): Map<string, ShellPlan> {
  const isWhole = typeof wholePages === 'boolean' ? () => wholePages : createMatcher(wholePages)
  const kindOf = sortIntoKinds(pages.values())
  const holes = [...new Set(kindOf.values())].map(holesOf)
  const mayJoin = joinedEverywhere(holes)
  const shells = new ShellMaker(holes.flat())

  const shared = new Map<FinishedPage, ShellPlan>()
  const plans = new Map<string, ShellPlan>()
  for (const [path, page] of pages) {
    const kind = kindOf.get(page)!
    if (!isWhole(path) && !shared.has(kind)) shared.set(kind, shells.plan(kind, mayJoin))
    plans.set(path, isWhole(path) ? shells.planWhole(path, page) : shared.get(kind)!)
  }
  return plans
}

/** Gives each page the first whose gaps are like its own. */
function sortIntoKinds(pages: Iterable<FinishedPage>): Map<FinishedPage, FinishedPage> {
  const bySignature = new Map<string, FinishedPage>()
  const kinds = new Map<FinishedPage, FinishedPage>()
  let kind: FinishedPage | undefined
  for (const page of pages) {
    // Most are like the one before.
    if (!kind || !haveSameGaps(kind, page)) {
      const signature = JSON.stringify(
        page.gaps.map((gap) =>
          typeof gap === 'string' ? gap : [gap.lifted.html, gap.isAdjacent, gap.isInert],
        ),
      )
      kind = bySignature.get(signature) ?? page
      bySignature.set(signature, kind)
    }
    kinds.set(page, kind)
  }
  return kinds
}

function haveSameGaps({ gaps }: FinishedPage, other: FinishedPage): boolean {
  return (
    gaps.length === other.gaps.length &&
    other.gaps.every((b, index) => {
      const a = gaps[index]!
      if (typeof a === 'string' || typeof b === 'string') return a === b
      return a.lifted === b.lifted && a.isAdjacent === b.isAdjacent && a.isInert === b.isInert
    })
  )
}

class ShellMaker {
  readonly #shells = new Map<string, Shell>()
  /** Vite compiles each `<style>` in its place, so one shell serves for them all. */
  readonly #styles: Map<string, string>
  readonly #styleTags: Lifted[]
  #stylesShell: Shell | undefined

  constructor(holes: Hole[]) {
    const styles = new Map(
      holes.flatMap(({ lifted }) =>
        lifted.kind === 'style' ? [[lifted.html, lifted] as const] : [],
      ),
    )
    this.#styleTags = [...styles.values()]
    this.#styles = new Map([...styles.keys()].map((html, index) => [html, `style${index}`]))
  }

  plan(page: FinishedPage, mayJoin: (a: Hole, b: Hole) => boolean): ShellPlan {
    const runs = findRuns(holesOf(page), mayJoin)
    // Plugins such as legacy look for the page's script in the document that they add tags to.
    const main = firstOfKind(runs, 'script')
    const frame = this.#shellOf('frame', main ?? [])
    return { frame, runs: this.#place(page, runs, (run) => (run === main ? frame : undefined)) }
  }

  /** The page keeps its first scripts and stylesheets, for the plugins that it is shown to. */
  planWhole(path: string, page: FinishedPage): ShellPlan {
    const runs = findRuns(holesOf(page))
    const kept = [firstOfKind(runs, 'script'), firstOfKind(runs, 'stylesheet')]
    const fillOf = (gap: Slot | Hole | undefined, index: number): string => {
      const run = runs.find(([first]) => first === gap)
      if (run && kept.includes(run)) return betweenMarkers(run[0]!.lifted.kind, htmlOf(run))
      if (run?.[0]!.lifted.kind === 'style') return styleMarker(index)
      return run || gap === 'head-end' ? marker(`gap-${index}`) : ''
    }
    const html = page.parts
      .map((part, index) => guarded(part) + fillOf(page.gaps[index], index))
      .join('')
    const frame: Shell = {
      path,
      html,
      role: 'whole page',
      lifted: [],
      attributes: kept[0]?.[0]!.lifted.attributes ?? '',
    }
    return {
      frame,
      runs: this.#place(
        page,
        runs.filter((run) => !kept.includes(run)),
      ),
    }
  }

  #place(
    page: FinishedPage,
    runs: Run[],
    given?: (run: Run) => Shell | undefined,
  ): ShellPlan['runs'] {
    return new Map(
      runs.map((run) => {
        const { kind, html } = run[0]!.lifted
        const shell =
          given?.(run) ?? (kind === 'style' ? this.#shellOfStyles() : this.#shellOf('part', run))
        return [page.gaps.indexOf(run[0]!), { shell, name: this.#styles.get(html) ?? kind }]
      }),
    )
  }

  #shellOf(role: Shell['role'], run: Run): Shell {
    const of = (kind: Lifted['kind']): string =>
      betweenMarkers(kind, run[0]?.lifted.kind === kind ? htmlOf(run) : '')
    return this.#shell(
      role,
      of('script') + of('stylesheet'),
      run.map(({ lifted }) => lifted),
    )
  }

  #shellOfStyles(): Shell {
    return (this.#stylesShell ??= this.#shell(
      'part',
      [...this.#styles].map(([html, name]) => betweenMarkers(name, html)).join(''),
      this.#styleTags,
    ))
  }

  #shell(role: Shell['role'], head: string, lifted: Lifted[]): Shell {
    const path = `pagewright-${digest(role + head, 8)}.html`
    if (!this.#shells.has(path)) {
      this.#shells.set(path, {
        path,
        html: shellDocument(head),
        role,
        attributes: lifted[0]?.attributes ?? '',
        lifted,
      })
    }
    return this.#shells.get(path)!
  }
}

function firstOfKind(runs: Run[], kind: Lifted['kind']): Run | undefined {
  return runs.find(([first]) => first!.lifted.kind === kind && !first!.isInert)
}

function htmlOf(run: Run): string {
  return run.map(({ lifted }) => lifted.html).join('')
}

/** The page's references are final already, so Vite is told to leave them. */
function guarded(html: string): string {
  const edits = scanTags(html)
    .filter(({ name }) => ASSET_TAGS.test(name))
    .map(({ start, name }) => ({
      start: start + name.length + 1,
      end: start + name.length + 1,
      text: ' vite-ignore',
    }))
  return applyEdits(html, edits).replace(/%(?=\w+%)/g, PERCENT)
}

export function shellsOf({ frame, runs }: ShellPlan): Shell[] {
  return [frame, ...[...runs.values()].map(({ shell }) => shell)]
}

function shellDocument(head: string): string {
  return `<!doctype html><html><head>${marker('slot')}${head}</head><body>${marker('slot')}</body></html>`
}

/** A shell with only what stands between its markers, as plugins may have changed that. */
export function withoutAdditions(html: string): string {
  const { marked } = takeMarked(html, false)
  return marked.size === 0
    ? html
    : shellDocument([...marked].map(([name, inner]) => betweenMarkers(name, inner)).join(''))
}
