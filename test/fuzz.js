import vm from 'node:vm'
import fc from 'fast-check'
import { PagewrightError } from '../packages/base/src/errors/index.ts'

/** At this length, linear time is a fraction of the budget, and quadratic time a multiple. */
const LENGTH = 200_000
const PROCESSOR_SECONDS = 2
const HANG_SECONDS = 20
const context = vm.createContext()

/**
 * Texts in which a few pieces repeat, between others. What is slow for a parser is nearly always
 * a run of something that it starts to read and must then give up.
 */
export function repetitiveTexts(pieces, count) {
  const some = (minLength, maxLength) =>
    fc.array(fc.constantFrom(...pieces), { minLength, maxLength }).map((list) => list.join(''))
  const random = fc.sample(fc.tuple(some(0, 4), some(1, 3), some(0, 2)), {
    seed: 20_240_301,
    numRuns: count,
  })
  return [...pieces.map((piece) => ['', piece, '']), ...random]
}

/** What went wrong with `parse` on a text, if anything. A fault of ours is a sound answer. */
export function troubleWith(parse, [before, repeated, after]) {
  const text = before + repeated.repeat(LENGTH / repeated.length) + after
  const start = process.cpuUsage()
  try {
    // Only a script's timeout can interrupt a pattern.
    context.run = () => parse(text)
    vm.runInContext('run()', context, { timeout: HANG_SECONDS * 1000 })
  } catch (error) {
    if (!(error instanceof PagewrightError)) return String(error)
  }
  return process.cpuUsage(start).user > PROCESSOR_SECONDS * 1e6 ? 'too slow' : undefined
}
