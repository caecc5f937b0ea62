import { FaultList, type PagewrightError } from '@pagewright/base/errors'
import type { File } from '@pagewright/core/parts'
import { pageOf } from './page.ts'

/** What has gone wrong. Faults are gathered rather than thrown, so that one does not hide the next. */
export class Report {
  readonly faults = new FaultList()
  readonly warnings: PagewrightError[] = []
  /** Addresses whose provider failed. That is reported, and the links to them need not be. */
  readonly failed = new Set<string>()
  /** A fault that leaves no page trustworthy, such as a plugin's. */
  fatal: PagewrightError | undefined
  readonly #failedPatterns: [pattern: string, fault: PagewrightError][] = []

  failEntry(entry: File, fault: PagewrightError): void {
    this.faults.add(fault)
    pageOf(entry)!.fault ??= fault
  }

  /** Notes a fault that has kept the pages at a pattern, with `*` or `:key`, from being made. */
  failPattern(pattern: string, fault: unknown): void {
    this.faults.add(fault)
    this.#failedPatterns.push([pattern, this.faults.all.at(-1)!])
  }

  /** Whether pages are missing for a fault. The links to them would show up again as broken. */
  get lacksPages(): boolean {
    return this.#failedPatterns.length > 0
  }

  /** The fault of a template whose pages would have included this address. */
  faultAt(path: string): PagewrightError | undefined {
    const trim = (text: string): string => text.replace(/^\/+|\/+$/g, '')
    return this.#failedPatterns.find(([pattern]) => {
      const expression = trim(pattern)
        .replace(/[.+?^${}()|[\]\\]/g, '\\$&')
        .replace(/\/?:page\b/, '(?:/?\\d+)?')
        .replace(/\*|(?<!\(\?):\w+/g, '.+')
      return new RegExp(`^${expression}$`).test(trim(path))
    })?.[1]
  }
}
