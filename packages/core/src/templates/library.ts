import { basename, dirname, relative, resolve } from 'node:path'
import { type ErrorDetails, PagewrightError, suggest } from '@pagewright/base/errors'
import { extensionOf, toPosix } from '@pagewright/base/paths'
import type { Document } from '../source/document.ts'
import type { Folder } from '../source/folder.ts'
import type { Template } from './template-types.ts'

const EXTENSIONS = ['', '.njk', '.html', '.ejs', '.NJK', '.HTML', '.EJS']

function templateOf(document: Document): Template {
  return {
    document,
    code: document.body,
    engine: extensionOf(document.file) === 'ejs' ? 'ejs' : 'nunjucks',
  }
}

/** Finds templates by name. It reads only what the folders list, so no name leads outside them. */
export class TemplateLibrary {
  readonly layouts: Folder
  readonly #folders: Folder[]

  /** Includes may also come from `content`. */
  constructor(layouts: Folder, content?: Folder) {
    this.layouts = layouts
    this.#folders = content ? [layouts, content] : [layouts]
  }

  findLayout(name: string): Template | undefined {
    return lookUp(this.layouts, name.replaceAll('\\', '/').replace(/^\.?\//, ''))
  }

  /** A name that starts with a dot counts from the file `from`. Others try that last. */
  findInclude(given: string, from: string): Template | undefined {
    const name = given.replaceAll('\\', '/')
    for (const folder of name.startsWith('.') ? [] : this.#folders) {
      const found = lookUp(folder, name.replace(/^\//, ''))
      if (found) return found
    }
    for (const folder of this.#folders) {
      const found = lookUp(
        folder,
        toPosix(relative(folder.directory, resolve(dirname(from), name))),
      )
      if (found) return found
    }
    return undefined
  }

  notFound(kind: string, name: string, place: ErrorDetails): PagewrightError {
    const folder = `${basename(this.layouts.directory)}/`
    const known = [...this.layouts.files.keys()]
    const names = extensionOf(name) ? known : known.map((path) => path.replace(/\.\w+$/, ''))
    return new PagewrightError(
      'template_not_found',
      `There is no ${kind} "${name}" in ${folder}.`,
      {
        ...place,
        hint:
          known.length > 0
            ? suggest(name, names)
            : `Create ${folder}${name}${extensionOf(name) ? '' : '.njk'}.`,
      },
    )
  }
}

function lookUp(folder: Folder, name: string): Template | undefined {
  for (const extension of EXTENSIONS) {
    const document = folder.files.get(name.normalize('NFC') + extension)?.document()
    if (document) return templateOf(document)
  }
  return undefined
}
