import { displayPath, FaultList, PagewrightError } from '@pagewright/base/errors'
import { type RawRecord, type RecordDocument, toRecordDocument } from '@pagewright/core/parts'
import type { Report } from '../../model/report.ts'
import type { RecordsFunction } from '../../model/site-options.ts'
import type { Project } from '../../model/state.ts'
import { fetchRecords } from './fetch-records.ts'
import { RecordFiles } from './record-files.ts'

/** What one file or one call gave. */
interface RecordBatch {
  documents: RecordDocument[]
  faults: PagewrightError[]
}

/** Keeps the records of all collections from one plan to the next. */
export class RecordStore {
  readonly #sources = new Map<string, RecordFiles | RecordsFunction>()
  readonly #host: Project['host']
  readonly #calls = new Map<string, Promise<RawRecord[]>>()
  /** A record that has not changed keeps its document, and so its rendered Markdown. */
  readonly #batches = new WeakMap<RawRecord[], RecordBatch>()

  constructor(
    given: Map<string, string | RecordsFunction>,
    project: Pick<Project, 'options' | 'host'>,
  ) {
    this.#host = project.host
    for (const [name, entries] of given) {
      this.#sources.set(
        name,
        typeof entries === 'string' ? new RecordFiles(name, entries, project) : entries,
      )
    }
  }

  inputs(): string[] {
    return this.#files().flatMap((files) => files.inputs())
  }

  notice(path: string): boolean {
    return this.#files()
      .map((files) => files.notice(path))
      .includes(true)
  }

  refetch(): void {
    this.#calls.clear()
  }

  /** Without a whole collection no page can be trusted, so a source that fails is fatal. */
  async read(report: Report): Promise<RecordDocument[]> {
    const all = [...this.#sources].map(async ([name, source]) => {
      const lists =
        source instanceof RecordFiles ? source.read(report) : [await this.#call(name, source)]
      return lists.map((list) => this.#batchOf(list, name))
    })
    return (await Promise.allSettled(all)).flatMap((result) => {
      if (result.status === 'fulfilled') return this.#distinct(result.value, report)
      if (report.fatal) report.faults.add(result.reason)
      else report.failStep('entries', result.reason)
      return []
    })
  }

  #files(): RecordFiles[] {
    return [...this.#sources.values()].filter((source) => source instanceof RecordFiles)
  }

  #call(name: string, entries: RecordsFunction): Promise<RawRecord[]> {
    const call = this.#calls.get(name) ?? fetchRecords(name, entries, this.#host)
    this.#calls.set(name, call)
    return call
  }

  #batchOf(list: RawRecord[], name: string): RecordBatch {
    let batch = this.#batches.get(list)
    if (!batch) {
      const faults = new FaultList()
      const documents = list.flatMap(
        (raw, index) => faults.attempt(() => toRecordDocument(raw, name, index)) ?? [],
      )
      this.#batches.set(list, (batch = { documents, faults: faults.all }))
    }
    return batch
  }

  /** The first record with each slug. */
  #distinct(batches: RecordBatch[], report: Report): RecordDocument[] {
    const bySlug = new Map<string, RecordDocument>()
    for (const { documents, faults } of batches) {
      for (const fault of faults) report.faults.add(fault)
      for (const document of documents) {
        const first = bySlug.get(document.record.slug)
        if (first) report.faults.add(sameSlug(first, document, this.#host.root))
        else bySlug.set(document.record.slug, document)
      }
    }
    return [...bySlug.values()]
  }
}

function sameSlug(
  { record: first }: RecordDocument,
  { record }: RecordDocument,
  root: string,
): PagewrightError {
  const other = first.file
    ? `The other is at ${displayPath(first.file, root)}:${first.placeOf([]).line}`
    : `They are number ${first.index + 1} and number ${record.index + 1}`
  const message = `Two records of "${record.collection}" have the slug "${record.slug}". ${other}.`
  return new PagewrightError('invalid_data', message, {
    ...record.placeOf([]),
    hint: 'Give each a `slug` or an `id` of its own.',
  })
}
