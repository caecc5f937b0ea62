import { checkKeys } from '@pagewright/base/errors'
import { type Patterns, toPosix } from '@pagewright/base/paths'
import { setOwn } from '@pagewright/base/values'
import type { Plugin } from '../pipeline/instance.ts'
import { type CollectionOptions, Collector } from '../steps/collector.ts'
import { tracer } from './trace.ts'

const COLLECTION_KEYS = ['pattern', 'sortBy', 'reverse', 'filter', 'limit', 'refer', 'metadata']

/**
 * Groups files into ordered lists, which become `metadata.collections.NAME` and `metadata.NAME`.
 * Every file also gets its `path`.
 */
export function collections(options: Record<string, Patterns | CollectionOptions> = {}): Plugin {
  const collector = new Collector(options)
  for (const [name, given] of collector.settings) {
    checkKeys(given, COLLECTION_KEYS, `collections.${name}.`)
  }

  return function collections(files, pipeline) {
    const members = Object.keys(files).map((key) => ({ path: toPosix(key), file: files[key]! }))
    collector.label(members)
    for (const { path, file } of members) file.path = path
    const lists = collector.collect(members, pipeline.directory())
    const trace = tracer(pipeline, 'collections')
    const metadata = pipeline.metadata()
    metadata.collections = { ...metadata.collections, ...lists }
    for (const [name, list] of Object.entries(lists)) {
      trace('%s has %d files', name, list.length)
      if (name !== 'collections') setOwn(metadata, name, list)
    }
  }
}
