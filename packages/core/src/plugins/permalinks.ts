import { normalize } from 'node:path'
import { checkKeys, FaultList } from '@pagewright/base/errors'
import { createMatcher, type Patterns } from '@pagewright/base/paths'
import type { Plugin } from '../pipeline/instance.ts'
import { placePages } from '../steps/place-pages.ts'
import { tracer } from './trace.ts'

export interface PermalinksOptions {
  /** As `'posts/:title'`, for files with no `permalink`. Index pages and `404.html` stay put. */
  pattern?: string
  /** The files to move. @default '**\/*.html' */
  match?: Patterns
}

/** Moves `a.html` to `a/index.html`, or to where its `permalink` says, and sets its `url`. */
export function permalinks(options: string | PermalinksOptions = {}): Plugin {
  const settings = typeof options === 'string' ? { pattern: options } : options
  checkKeys(settings, ['pattern', 'match'], 'permalinks.')
  const matches = createMatcher(settings.match ?? '**/*.html')

  return function permalinks(files, pipeline) {
    const trace = tracer(pipeline, 'permalinks')
    const faults = new FaultList()
    const moves = placePages(files, Object.keys(files).filter(matches), {
      root: pipeline.directory(),
      faults,
      toKey: normalize,
      patternFor: (source) =>
        /(?:^|\/)index\.html$|^404\.html$/.test(source) ? undefined : settings.pattern,
    })
    for (const { file, source, output } of moves) {
      trace('Moved %s to %s', source, output)
      file.permalink = output.replace(/(?:^|\/)index\.html$/, '')
      if (file.path === source) file.path = output
    }
    faults.throwAll(pipeline.directory())
  }
}
