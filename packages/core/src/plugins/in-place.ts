import { isUtf8 } from 'node:buffer'
import { basename, dirname, join } from 'node:path'
import { checkKeys, FaultList, PagewrightError } from '@pagewright/base/errors'
import { createMatcher, type Patterns, toPosix } from '@pagewright/base/paths'
import { conflict } from '../pipeline/conflict.ts'
import { moveFile, originOf } from '../pipeline/files.ts'
import type { Plugin } from '../pipeline/instance.ts'
import { tracer } from './trace.ts'
import {
  inputFormatsOf,
  loadTransformer,
  transform,
  type Transformer,
  transformFailure,
} from './transformer.ts'

export interface InPlaceOptions {
  /** A jstransformer: its name, its package, a path that starts with a dot, or the object. */
  transform: string | Transformer
  /** The extension to give a file that has no other left. `''`, `false` or `null` gives none. */
  extname?: string | false | null
  /** @default the files that have one of the transformer's extensions, in any position */
  pattern?: Patterns
  /** Passed to the transformer. `filename: true` becomes the path of each file. */
  engineOptions?: Record<string, unknown>
}

/** Renders each file's own contents with a jstransformer. */
export function inPlace(options: string | InPlaceOptions): Plugin {
  const settings = typeof options === 'string' ? { transform: options } : options
  if (!settings?.transform) {
    const hint = "Name a jstransformer: inPlace({ transform: 'handlebars' })."
    throw new PagewrightError('invalid_option', 'inPlace needs the option "transform".', { hint })
  }
  checkKeys(settings, ['transform', 'extname', 'pattern', 'engineOptions'], 'inPlace.')

  return async function inPlace(files, pipeline) {
    const transformer = await loadTransformer(settings.transform, pipeline)
    const formats = inputFormatsOf(transformer)
    const { pattern, engineOptions = {}, extname = `.${transformer.outputFormat}` } = settings
    const matches = pattern
      ? createMatcher(pattern)
      : (key: string) => extensionsOf(key).some((extension) => formats.includes(extension))
    const trace = tracer(pipeline, 'inPlace')
    const faults = new FaultList()

    for (const key of Object.keys(files).filter(matches)) {
      const file = files[key]!
      if (!isUtf8(Buffer.from(file.contents))) continue
      const path = originOf(file)?.file ?? join(pipeline.source(), key)
      try {
        const given = {
          ...engineOptions,
          ...(engineOptions.filename === true && { filename: path }),
        }
        const locals = { ...pipeline.metadata(), ...file }
        file.contents = Buffer.from(
          await transform(transformer, file.contents.toString(), path, given, locals),
        )
      } catch (cause) {
        faults.add(transformFailure(transformer, path, cause))
      }
      const target = rename(key, formats, extname || '')
      trace('Rendered %s to %s with %s', key, target, transformer.name)
      if (file.path === toPosix(key)) file.path = toPosix(target)
      if (target !== key && Object.hasOwn(files, target)) {
        faults.add(conflict(target, files[target]!, file, pipeline.directory()))
      } else moveFile(files, key, target)
    }
    faults.throwAll(pipeline.directory())
  }
}

function extensionsOf(key: string): string[] {
  return basename(key).slice(1).split('.').slice(1)
}

/** Drops the rightmost extension that the transformer reads. */
function rename(key: string, formats: string[], extname: string): string {
  const extensions = extensionsOf(key)
  const name = basename(key)
  const stem = extensions.length > 0 ? name.slice(0, -extensions.join('.').length - 1) : name
  const index = extensions.findLastIndex((extension) => formats.includes(extension))
  if (index >= 0) extensions.splice(index, 1)

  // In `v1.2.hbs`, the `2` is no extension.
  const hasOther = /^[a-z]/i.test(extensions.at(-1) ?? '')
  const ending = extname.replace(/^\./, '')
  if (ending && !hasOther) extensions.push(ending)
  return join(dirname(key), [stem, ...extensions].join('.'))
}
