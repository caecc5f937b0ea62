import { PagewrightError, suggest } from '@pagewright/base/errors'
import type { Data } from '@pagewright/base/values'
import type { Fields } from './fields.ts'
import type { Locale } from './locales.ts'
import type { Page, SourceEntry } from './page.ts'

type Lists = Record<string, Fields[]>

/** The values that every template sees. */
export class Scope {
  readonly metadata: Data
  readonly data: Data = {}
  readonly locals: Data = {}
  /** Features add their variables for a page here, after the user's own are known. */
  readonly providers: ((page: Page<SourceEntry>, variables: Data) => void)[] = []
  /** The entries of all languages, without fallbacks. */
  collections: Lists = Object.create(null)
  /** What the pages of each language see instead. */
  readonly localCollections = new Map<Locale | undefined, Lists>()

  constructor(metadata: Data) {
    this.metadata = metadata
  }

  collectionsIn(locale: Locale | undefined): Lists {
    const local = this.localCollections.get(locale)
    // A collection that the user's code has added is the same in every language.
    return local ? Object.assign(Object.create(null), this.collections, local) : this.collections
  }

  collectionNamed(name: unknown, locale?: Locale): Fields[] {
    const list = this.collectionsIn(locale)[String(name)]
    if (list) return list
    const message =
      name === undefined ? 'No `collection` is named.' : `There is no collection "${String(name)}".`
    throw new PagewrightError('unknown_collection', message, {
      hint: suggest(String(name), Object.keys(this.collections)),
    })
  }
}
