import { PagewrightError, suggest } from '@pagewright/base/errors'
import type { Data } from '@pagewright/base/values'
import type { Fields } from './fields.ts'

/** The values that every template sees. */
export class Scope {
  readonly metadata: Data
  readonly data: Data = {}
  readonly locals: Data = {}
  collections: Record<string, Fields[]> = Object.create(null)

  constructor(metadata: Data) {
    this.metadata = metadata
  }

  collectionNamed(name: unknown): Fields[] {
    const list = this.collections[String(name)]
    if (list) return list
    const message =
      name === undefined ? 'No `collection` is named.' : `There is no collection "${String(name)}".`
    throw new PagewrightError('unknown_collection', message, {
      hint: suggest(String(name), Object.keys(this.collections)),
    })
  }
}
