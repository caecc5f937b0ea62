import { isDeepStrictEqual } from 'node:util'
import type { Data } from '@pagewright/base/values'
import { loadGrayMatter, type MatterOptions, splitWithGrayMatter } from '../source/gray-matter.ts'
import type { File } from './files.ts'

const DEFAULTS: MatterOptions = {
  excerpt: false,
  excerpt_separator: '---',
  language: 'yaml',
  delimiters: '---',
}

/** Front matter by gray-matter, for plugins and for sites that configure it. */
export class Matter {
  readonly #options: MatterOptions = { ...DEFAULTS }

  options(options?: MatterOptions): MatterOptions {
    return { ...Object.assign(this.#options, options) }
  }

  /** The front matter of a text, with its body as `contents`. */
  parse(source: Buffer | string): File {
    const { data, content, excerpt } = splitWithGrayMatter(source.toString(), this.#options)
    if (!this.#options.excerpt || !excerpt) return { ...data, contents: Buffer.from(content) }

    const lead = excerpt + this.#options.excerpt_separator
    const body = content.startsWith(lead) ? content.slice(lead.length).trimStart() : content
    return { ...data, excerpt: excerpt.trim(), contents: Buffer.from(body) }
  }

  stringify({ contents, ...data }: File): string {
    return loadGrayMatter().stringify({ content: contents.toString() }, data, this.#options as Data)
  }

  /** Puts fences around data, so that `parse` can read it. */
  wrap(data: Buffer | string): string {
    const [open, close = open] = [this.#options.delimiters].flat()
    return `${open}\n${data.toString()}\n${close}`
  }
}

export function hasOwnOptions(matter: Matter): boolean {
  return !isDeepStrictEqual(matter.options(), DEFAULTS)
}
