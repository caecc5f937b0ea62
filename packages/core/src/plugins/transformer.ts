import { messageOf, PagewrightError } from '@pagewright/base/errors'
import type { Pipeline } from '../pipeline/instance.ts'

type Method = (input: string, options: any, locals?: any) => any

/** https://github.com/jstransformers/jstransformer#api */
export interface Transformer {
  name: string
  inputFormats?: string[]
  outputFormat: string
  render?: Method
  renderAsync?: Method
  compile?: Method
  compileAsync?: Method
  renderFile?: Method
  renderFileAsync?: Method
  compileFile?: Method
  compileFileAsync?: Method
}

/** By its object, its package, the end of its package's name, or a path that starts with a dot. */
export async function loadTransformer(
  given: string | Transformer,
  pipeline: Pipeline,
): Promise<Transformer> {
  const isShort = typeof given === 'string' && !/^(?:[./@]|jstransformer-|[a-z]:)/i.test(given)
  const specifier = isShort ? `jstransformer-${given}` : given
  const exported = await pipeline.imports(specifier, 'default').catch((error: PagewrightError) => {
    if (error.code !== 'invalid_config') throw error
    return pipeline.imports(specifier)
  })
  const transformer = (exported._tr ?? exported) as Transformer
  if (
    Object.keys(Object(transformer)).some((key) => /^(?:render|compile)/.test(key)) ||
    transformer.render
  ) {
    return transformer
  }
  throw new PagewrightError('invalid_option', 'The `transform` option is not a jstransformer.', {
    hint: 'It needs a name, an outputFormat, and one of render, renderAsync, compile and compileAsync.',
  })
}

export function inputFormatsOf(transformer: Transformer): string[] {
  return transformer.inputFormats ?? [transformer.name]
}

/** Renders a text, or the file at `path` if the transformer works only on files. */
export async function transform(
  transformer: Transformer,
  text: string,
  path: string,
  options: object,
  locals: object,
): Promise<string> {
  const attempts = [
    ...(['renderAsync', 'render', 'compileAsync', 'compile'] as const).map(
      (name) => [name, text] as const,
    ),
    ...(['renderFileAsync', 'renderFile', 'compileFileAsync', 'compileFile'] as const).map(
      (name) => [name, path] as const,
    ),
  ]
  const [name, input] = attempts.find(([method]) => transformer[method])!
  const made = await transformer[name]!(input, options, locals)
  const result = name.startsWith('compile') ? await (made.fn ?? made)(locals) : made
  return String(result?.body ?? result)
}

export function transformFailure(
  transformer: Transformer,
  file: string,
  cause: unknown,
): PagewrightError {
  const hint = `Check the template against the syntax of ${transformer.name}.`
  return new PagewrightError('template_failed', `${transformer.name}: ${messageOf(cause)}`, {
    file,
    hint,
    cause,
  })
}
