import { isUtf8 } from 'node:buffer'
import { FaultList } from '../errors/combine.ts'
import { checkKeys } from '../errors/suggest.ts'
import { isHtmlPath } from '../model/address.ts'
import { placeOfField, setContents, textOf } from '../pipeline/files.ts'
import type { Pipeline } from '../pipeline/instance.ts'
import { createMatcher, type Patterns } from '../pipeline/match.ts'
import type { File, Plugin } from '../pipeline/types.ts'
import { Folder } from '../source/folder.ts'
import { TemplateLibrary } from '../templates/library.ts'
import { Templates } from '../templates/templates.ts'
import {
  inputFormatsOf,
  loadTransformer,
  transform,
  type Transformer,
} from '../templates/transformer.ts'
import { HTML_KEYS, type NunjucksOptions, type Variables } from '../templates/types.ts'
import { transformFailure } from './in-place.ts'

export interface LayoutsOptions {
  /** @default 'layouts' */
  directory?: string
  /** For files with no `layout`. @default 'default', for HTML files, if there is such a layout */
  default?: string
  /** The files to consider. @default '**' */
  pattern?: Patterns
  /** A jstransformer, as for `inPlace`. @default Nunjucks, or EJS for a layout named so */
  transform?: string | Transformer
  /** The transformer's options, or Nunjucks' with `filters`, `globals` and `configure`. */
  engineOptions?: NunjucksOptions & Record<string, unknown>
}

type Wrap = (file: File, layout: string) => Promise<string>

/** Puts each file's contents in the layout that it names. */
export function layouts(options: string | LayoutsOptions = {}): Plugin {
  const settings = typeof options === 'string' ? { transform: options } : options
  checkKeys(settings, ['directory', 'default', 'pattern', 'transform', 'engineOptions'], 'layouts.')
  const matches = createMatcher(settings.pattern ?? '**')

  return async function layouts(files, pipeline) {
    const library = new TemplateLibrary(new Folder(pipeline.path(settings.directory ?? 'layouts')))
    const wrap = await (settings.transform ? withTransformer : withOwnEngines)(
      library,
      settings,
      pipeline,
    )
    const hasDefault = [...library.layouts.files.keys()].some((name) => /^default\.\w+$/.test(name))
    const faults = new FaultList()
    const pages: [File, string][] = []

    for (const key of Object.keys(files).filter(matches)) {
      const file = files[key]!
      const isHtml = isHtmlPath(key)
      const fallback = settings.pattern || isHtml ? settings.default : undefined
      const layout = file.layout ?? fallback ?? (isHtml && hasDefault && 'default')
      if (!layout || !isUtf8(Buffer.from(file.contents))) continue
      await wrap(file, String(layout)).then(
        (html) => pages.push([file, html]),
        (error) => faults.add(error),
      )
    }
    faults.throwAll(pipeline.directory())
    // Only now, so that a page that lists others sees their bodies whatever the order.
    for (const [file, html] of pages) setContents(file, html)
  }
}

function withOwnEngines(
  library: TemplateLibrary,
  settings: LayoutsOptions,
  pipeline: Pipeline,
): Wrap {
  const templates = new Templates(library, settings.engineOptions ?? {}, false)
  return async (file, layout) => {
    const chain = templates.findLayouts(layout, () => placeOfField(file, 'layout'))
    const inherited = chain.reduceRight((all, { document }) => ({ ...all, ...document.fields }), {})
    const metadata = pipeline.metadata()
    const variables: Variables = {
      site: metadata,
      ...metadata,
      ...inherited,
      ...file,
      [HTML_KEYS]: ['content', 'contents'],
    }
    return templates.renderInLayouts(textOf(file), chain, variables)
  }
}

async function withTransformer(
  library: TemplateLibrary,
  settings: LayoutsOptions,
  pipeline: Pipeline,
): Promise<Wrap> {
  const transformer = await loadTransformer(settings.transform!, pipeline)
  return async (file, name) => {
    const known = [...library.layouts.files.keys()]
    const names = [
      name,
      ...inputFormatsOf(transformer).map((format) => `${name}.${format}`),
      known.find((path) => path.startsWith(`${name}.`)),
    ]
    const layout = names.map((path) => library.layouts.files.get(path!)?.document()).find(Boolean)
    if (!layout) throw library.notFound('layout', name, placeOfField(file, 'layout'))

    const locals = { ...pipeline.metadata(), ...layout.fields, ...file, contents: textOf(file) }
    // Engines find their includes by the layout's own path.
    const options = { ...settings.engineOptions, filename: layout.file }
    return transform(transformer, layout.body, layout.file, options, locals).catch((cause) => {
      throw transformFailure(transformer, layout.file, cause)
    })
  }
}
