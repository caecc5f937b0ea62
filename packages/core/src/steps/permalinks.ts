import { normalize } from 'node:path'
import { toPosix } from '../base/paths.ts'
import { setOwn } from '../base/records.ts'
import { FaultList } from '../errors/combine.ts'
import { locateError, PagewrightError } from '../errors/error.ts'
import { checkKeys } from '../errors/suggest.ts'
import { defaultOutput, slugOf, urlOf } from '../model/address.ts'
import { expandPattern } from '../model/pattern.ts'
import { conflict } from '../model/site.ts'
import { placeOfField } from '../pipeline/files.ts'
import { createMatcher, type Patterns } from '../pipeline/match.ts'
import type { File, Files, Plugin } from '../pipeline/types.ts'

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
    const faults = new FaultList()
    const outputs = new Map<string, string>()
    for (const key of Object.keys(files).filter(matches)) {
      const source = toPosix(key)
      const pattern = /(?:^|\/)index\.html$|^404\.html$/.test(source) ? undefined : settings.pattern
      const output = faults.attempt(() => outputFor(files[key]!, source, pattern))
      if (output) outputs.set(key, output)
    }
    for (const [key, output] of outputs) {
      const file = files[key]!
      file.permalink = output.replace(/(?:^|\/)index\.html$/, '')
      if (file.path === toPosix(key)) file.path = output
    }
    placeFiles(files, outputs, faults, pipeline.directory(), normalize)
    faults.throwAll(pipeline.directory())
  }
}

/** Nothing for a file with `permalink: false`. */
export function outputFor(file: File, source: string, fallback?: string): string | undefined {
  const permalink: unknown =
    file.permalink === true || file.permalink === '' ? fallback : (file.permalink ?? fallback)
  if (permalink === false) return undefined
  const key = permalink === undefined ? 'slug' : 'permalink'
  try {
    for (const name of ['permalink', 'slug']) {
      if (typeof file[name] !== 'object' || file[name] === null || file[name] instanceof Date) {
        continue
      }
      throw new PagewrightError('invalid_address', `"${name}" must be text.`, {
        hint: 'Put it in quotes.',
      })
    }
    if (permalink !== undefined) return expandPattern(String(permalink), { source, fields: file })
    const slug = ownSlug(file)
    return defaultOutput(source, slug === slugOf(source) ? undefined : slug)
  } catch (error) {
    throw locateError(error, placeOfField(file, key))
  }
}

function ownSlug({ slug }: File): string | undefined {
  if (slug instanceof Date) return slug.toISOString().slice(0, 10)
  return slug == null || slug === '' ? undefined : String(slug)
}

/** Moves all the files at once, since one may take the place that another leaves. */
export function placeFiles(
  files: Files,
  outputs: Map<string, string>,
  faults: FaultList,
  root: string,
  toKey: (path: string) => string = String,
): void {
  const moving = [...outputs].map(([key, output]) => {
    const file = files[key]!
    delete files[key]
    return { file, output, key: toKey(output) }
  })
  for (const { file, output, key } of moving) {
    file.url = urlOf(output)
    if (Object.hasOwn(files, key)) faults.add(conflict(output, files[key]!, file, root))
    else setOwn(files, key, file)
  }
}
