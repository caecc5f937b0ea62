import type grayMatter from 'gray-matter'
import type { Data } from '../base/records.ts'
import { requireNow } from '../base/require.ts'
import type { File } from './types.ts'

/** gray-matter's options. */
export interface MatterOptions {
  excerpt?: boolean | ((file: any, options: any) => unknown)
  excerpt_separator?: string
  language?: string
  delimiters?: string | [string, string]
  engines?: Record<string, unknown>
}

function refuseCode(): never {
  throw new Error('front matter is data, and is never run as code')
}

/** Front matter by gray-matter, for plugins and for sites that configure it. */
export class Matter {
  readonly #options: MatterOptions = {
    excerpt: false,
    excerpt_separator: '---',
    language: 'yaml',
    delimiters: '---',
  }

  options(options?: MatterOptions): MatterOptions {
    return { ...Object.assign(this.#options, options) }
  }

  /** The front matter of a text, with its body as `contents`. */
  parse(source: Buffer | string): File {
    // Passing options also turns off gray-matter's cache, which would hide a second failure.
    const engines = { javascript: refuseCode, js: refuseCode, ...this.#options.engines }
    const options = { ...this.#options, engines } as Data
    const { data, content, excerpt } = load()(source.toString(), options)
    if (!this.#options.excerpt || !excerpt) return { ...data, contents: Buffer.from(content) }

    const lead = excerpt + this.#options.excerpt_separator
    const body = content.startsWith(lead) ? content.slice(lead.length).trimStart() : content
    return { ...data, excerpt: excerpt.trim(), contents: Buffer.from(body) }
  }

  stringify({ contents, ...data }: File): string {
    return load().stringify({ content: contents.toString() }, data, this.#options as Data)
  }

  /** Puts fences around data, so that `parse` can read it. */
  wrap(data: Buffer | string): string {
    const [open, close = open] = [this.#options.delimiters].flat()
    return `${open}\n${data.toString()}\n${close}`
  }
}

function load(): typeof grayMatter {
  return requireNow('gray-matter')
}
