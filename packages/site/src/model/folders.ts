import { resolve } from 'node:path'
import { FaultList, PagewrightError } from '@pagewright/base/errors'
import { isInside, type Patterns } from '@pagewright/base/paths'
import { type Document, Folder, languageOf } from '@pagewright/core/parts'
import type { Host } from './host.ts'
import { collectionsWith } from './membership.ts'
import { type RecordPaths, recordPathsOf } from './record-paths.ts'
import type { SiteOptions } from './site-options.ts'

/** The folders that a site is made from. */
export class Folders {
  readonly content: Folder
  readonly layouts: Folder
  readonly data: Folder
  readonly public: Folder | undefined
  readonly all: Folder[]
  readonly #recordPaths: RecordPaths[]

  constructor(options: SiteOptions, { root, outDir, publicDir, isWatching }: Host) {
    const { frontMatter, timeZone } = options
    const open = (name: 'content' | 'layouts' | 'data', ignore?: Patterns): Folder => {
      const directory = resolve(root, options[name] ?? name)
      const held = [root, outDir].find((path) => isInside(path, directory))
      if (!held) {
        return new Folder(directory, {
          ignore,
          frontMatter,
          timeZone,
          mdx: options.markdown?.mdx,
          isShared: name === 'data',
          isReadOnce: !isWatching,
        })
      }
      const message = `The option "${name}" names a folder that holds ${held === root ? 'the whole project' : 'the output'}.`
      throw new PagewrightError('invalid_option', message, {
        hint: `Give it a folder of its own, such as "${name}".`,
      })
    }
    this.content = open('content', options.ignore)
    this.layouts = open('layouts')
    this.data = open('data')
    this.public = publicDir ? new Folder(publicDir, { takesAll: true }) : undefined
    this.all = [this.content, this.layouts, this.data, ...(this.public ? [this.public] : [])]
    this.#recordPaths = [...collectionsWith(options, 'entries').values()].flatMap((entries) =>
      typeof entries === 'string' ? recordPathsOf(entries, root) : [],
    )
  }

  /** Whether a collection takes its records from a file. Such a file is nowhere else in the site. */
  holdsRecords(file: string): boolean {
    return this.#recordPaths.some(({ has }) => has(file))
  }

  /** A layout that cannot be read is left out. The pages that use it report it. */
  layoutDocuments(): Document[] {
    return [...this.layouts.files].flatMap(
      ([name, source]) =>
        (languageOf(name) && new FaultList().attempt(() => source.document())) || [],
    )
  }
}
