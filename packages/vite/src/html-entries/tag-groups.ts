import type { FinishedPage, Hole, Lifted } from '@pagewright/site'

/** Lifted tags of one kind that stand together, and so may become one file. */
export type Run = Hole[]

export function holesOf({ gaps }: FinishedPage): Hole[] {
  return gaps.filter((gap) => typeof gap !== 'string')
}

/** In order of their first tags. `mayJoin` can keep neighbours apart. */
export function findRuns(
  holes: Hole[],
  mayJoin: (a: Hole, b: Hole) => boolean = () => true,
): Run[] {
  const runs: Run[] = []
  let open: Partial<Record<Lifted['kind'], Run>> = {}
  for (const hole of holes) {
    const { kind, attributes } = hole.lifted
    const isAlone = kind === 'style' || attributes !== '' || hole.isInert
    if (!hole.isAdjacent) open = {}
    const run = open[kind]
    if (run && !isAlone && mayJoin(run.at(-1)!, hole)) run.push(hole)
    else runs.push([hole])
    open[kind] = isAlone ? undefined : runs.findLast((known) => known.at(-1) === hole)
  }
  return runs
}

/**
 * Joins only what stands together on every page that has it. The bundler would put a tag that two
 * runs share in a chunk of its own, and load that first, whatever the order in the page.
 */
export function joinedEverywhere(pages: Iterable<Hole[]>): (a: Hole, b: Hole) => boolean {
  const [after, before] = [new Map<string, Set<string>>(), new Map<string, Set<string>>()]
  const note = (neighbors: Map<string, Set<string>>, { lifted }: Hole, other?: Hole): unknown =>
    neighbors.set(
      lifted.html,
      (neighbors.get(lifted.html) ?? new Set<string>()).add(other?.lifted.html ?? ''),
    )
  for (const run of [...pages].flatMap((holes) => findRuns(holes))) {
    for (const [index, hole] of run.entries()) {
      note(before, hole, run[index - 1])
      note(after, hole, run[index + 1])
    }
  }
  return (a, b) => after.get(a.lifted.html)!.size === 1 && before.get(b.lifted.html)!.size === 1
}
