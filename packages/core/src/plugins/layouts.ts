import { isUtf8 } from 'node:buffer'
import { isHtmlPath } from '@pagewright/base/address'
import { checkKeys, FaultList } from '@pagewright/base/errors'
import { createMatcher, type Patterns } from '@pagewright/base/paths'
import { type File, placeOfField, setContents, textOf } from '../pipeline/files.ts'
import type { Pipeline, Plugin } from '../pipeline/instance.ts'
import { Folder } from '../source/folder.ts'
import { LayoutChooser } from '../steps/layout-chooser.ts'
import { TemplateLibrary } from '../templates/library.ts'
import { HTML_KEYS, type NunjucksOptions, type Variables } from '../templates/template-types.ts'
import { Templates } from '../templates/templates.ts'
import { tracer } from './trace.ts'
import {
  inputFormatsOf,
  loadTransformer,
  transform,
  type Transformer,
  transformFailure,
} from './transformer.ts'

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
    const folder = new Folder(pipeline.path(settings.directory ?? 'layouts'))
    const wrap = await (settings.transform ? withTransformer : withOwnEngines)(
      folder,
      settings,
      pipeline,
    )
    const hasDefault = [...folder.files.keys()].some((name) => /^default\.\w+$/.test(name))
    const trace = tracer(pipeline, 'layouts')
    const faults = new FaultList()
    const pages: [File, string][] = []

    for (const key of Object.keys(files).filter(matches)) {
      const file = files[key]!
      const isHtml = isHtmlPath(key)
      const fallback = settings.pattern || isHtml ? settings.default : undefined
      const layout = file.layout ?? fallback ?? (isHtml && hasDefault && 'default')
      if (!layout || !isUtf8(Buffer.from(file.contents))) continue
      trace('Putting %s in %s', key, layout)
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

function withOwnEngines(folder: Folder, settings: LayoutsOptions, pipeline: Pipeline): Wrap {
  const templates = new Templates({ layouts: folder }, settings.engineOptions ?? {})
  const chooser = new LayoutChooser(templates)
  return async (file, layout) => {
    const chain = chooser.choose(layout, () => placeOfField(file, 'layout'))
    const metadata = pipeline.metadata()
    const variables: Variables = {
      ...chooser.variablesBelow(chain, { site: metadata }, metadata),
      ...file,
      [HTML_KEYS]: ['content', 'contents'],
    }
    return templates.renderInLayouts(textOf(file), chain, variables)
  }
}

async function withTransformer(
  folder: Folder,
  settings: LayoutsOptions,
  pipeline: Pipeline,
): Promise<Wrap> {
  const transformer = await loadTransformer(settings.transform!, pipeline)
  return async (file, name) => {
    const known = [...folder.files.keys()]
    const names = [
      name,
      ...inputFormatsOf(transformer).map((format) => `${name}.${format}`),
      known.find((path) => path.startsWith(`${name}.`)),
    ]
    const layout = names.map((path) => folder.files.get(path!)?.document()).find(Boolean)
    if (!layout) {
      throw new TemplateLibrary(folder).notFound('layout', name, placeOfField(file, 'layout'))
    }

    const locals = { ...pipeline.metadata(), ...layout.fields, ...file, contents: textOf(file) }
    // Engines find their includes by the layout's own path.
    const options = { ...settings.engineOptions, filename: layout.file }
    return transform(transformer, layout.body, layout.file, options, locals).catch((cause) => {
      throw transformFailure(transformer, layout.file, cause)
    })
  }
}
