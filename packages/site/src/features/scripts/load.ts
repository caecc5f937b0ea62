import { dirname, join, resolve } from 'node:path'
import vm from 'node:vm'
import { statIfPresent } from '@pagewright/base/disk'
import { messageOf, PagewrightError, placeInStack } from '@pagewright/base/errors'
import type { Document } from '@pagewright/core/parts'
import type { Host } from '../../model/host.ts'
import type { Script } from './extract.ts'

export interface LoadedScript {
  run(context: object): unknown
  /** The modules that it came from. */
  dependencies: string[]
}

export function moduleOf(host: Host, document: Document, src: string): string {
  return src.startsWith('/') ? join(host.root, src) : resolve(dirname(document.file), src)
}

export async function loadScript(
  host: Host,
  document: Document,
  script: Script,
): Promise<LoadedScript> {
  const { source, line, column } = script
  let run: unknown
  let dependencies: string[] = []
  if ('src' in source) {
    const file = moduleOf(host, document, source.src)
    if (!statIfPresent(file)) {
      const hint = "`src` counts from the template, or from Vite's root if it starts with a slash."
      throw new PagewrightError('script_failed', `There is no script "${source.src}".`, {
        ...document,
        line,
        hint,
      })
    }
    const loaded = await host.importModule(file)
    run = loaded.module.default
    dependencies = [file, ...loaded.dependencies]
  } else {
    // The code runs as an expression under the template's name, so stack traces give the template's lines.
    const expression = `(${source.code.replace(/;(?:\s|\/\/.*|\/\*(?:[^*]|\*(?!\/))*\*\/)*$/, '')}\n)`
    const options = { filename: document.file, lineOffset: line - 1, columnOffset: column - 2 }
    const loader = /\bimport\(/.test(expression)
      ? vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER
      : undefined
    run = vm.runInThisContext(expression, { ...options, importModuleDynamically: loader })
  }
  if (typeof run === 'function') return { run: run as LoadedScript['run'], dependencies }
  throw new PagewrightError('script_failed', 'The generate script is not a function.', {
    ...document,
    line,
    hint: 'Write one function in the element, or make it the default export of the `src` module.',
  })
}

export function scriptFailure(
  host: Host,
  document: Document,
  script: Script,
  cause: unknown,
): PagewrightError {
  const ours = cause instanceof PagewrightError ? cause : undefined
  if (ours?.file) return ours
  // A syntax error has no frame in the template. Its stack opens with the place instead.
  const stack = String((cause as Error | undefined)?.stack)
  const syntaxLine =
    cause instanceof SyntaxError &&
    stack.startsWith(`${document.file}:`) &&
    Number.parseInt(stack.slice(document.file.length + 1))
  const traced = syntaxLine ? {} : placeInStack(cause, host.root)
  return new PagewrightError(
    ours?.code ?? 'script_failed',
    `The generate script failed: ${messageOf(cause)}`,
    {
      ...(traced.file ? traced : { ...document, line: syntaxLine || script.line }),
      hint:
        ours?.hint ??
        (syntaxLine
          ? 'The element must hold exactly one function.'
          : 'Mend the script, or the data that it reads.'),
      cause,
    },
  )
}
