import {
  displayPath,
  type ErrorDetails,
  PagewrightError,
  positionAt,
} from '@pagewright/base/errors'
import { applyEdits } from '@pagewright/base/html'
import { blankOut } from '@pagewright/base/values'
import type { Document, MarkdownEngine } from '@pagewright/core/parts'
import type { Site } from '../../render/site.ts'

interface Leftover extends ErrorDetails {
  written: string
  remedy: string
}

const SHOWN = 12
const KINDS = {
  tag: {
    pattern: /(?<!\\)\{%-?\s*[a-z][^\n]*?%\}/g,
    remedy: 'For Nunjucks tags in Markdown, set `templates: true`.',
  },
  shortcode: {
    pattern: /\{\{[<%]\s*\/?[\w-][^]*?[>%]\}\}/g,
    remedy: 'Make a shortcode an include, a component or HTML.',
  },
  attribute: {
    pattern: /\{:\s*(?:[.#][\w-]|[\w-]+=|toc\b)[^}\n]*\}/g,
    remedy: "For Kramdown's {: .a}, set the option `markdown.attributes`.",
  },
  block: {
    pattern: /\{%-?\s*(?:block|extends)\b[^\n]*?%\}/g,
    remedy: 'Only a .njk page can fill the blocks of its layout.',
  },
  raw: {
    pattern: /\{%-?\s*raw\s*-?%\}/g,
    remedy: 'Code is never a template here, so it needs no {% raw %}.',
  },
  script: {
    pattern: /<script\s(?:[^>]*\s)?(?:entry|lib|generate-use)(?=[\s:=>])[^>]*>/g,
    remedy:
      'Write <script type="module"> for `entry` and `lib`, and <script generate src> for `generate-use`.',
  },
}
const MAY_BE_SYNTAX = /\{(?:[%:]|\{(?:&lt;|&#x3C;|<))|<script\s/
const NOT_PROSE =
  /<!--[^]*?-->|<(pre|code|textarea|style)\b[^]*?<\/\1>|\$\$[^]*?\$\$|\{#[^]*?#\}|\{%-?\s*raw[^]*?endraw\s*-?%\}/g

/** The first few of a list, one to a line. */
export function listed(lines: string[]): string {
  const more = lines.length > SHOWN ? [`...and ${lines.length - SHOWN} more`] : []
  return [...lines.slice(0, SHOWN), ...more].map((line) => `\n  ${line}`).join('')
}

/** Finds what another generator would have run. It looks at each version of a file once. */
export class SyntaxFinder {
  readonly #markdown: MarkdownEngine
  readonly #known = new WeakMap<Document, Leftover[]>()

  constructor(markdown: MarkdownEngine) {
    this.#markdown = markdown
  }

  warningFor({
    catalog,
    folders,
    host,
    options,
  }: Pick<Site, 'catalog' | 'folders' | 'host' | 'options'>): PagewrightError | undefined {
    const found = [
      ...catalog.entries.flatMap(({ document, isMarkdown, isTemplate, body }) => {
        const all = this.#leftoversIn(document, isMarkdown, isTemplate)
        // The site's own plugins may have replaced the syntax.
        const isHandled =
          all.length > 0 &&
          body.kind === 'html' &&
          (options.plugins || options.markdown) &&
          !MAY_BE_SYNTAX.test(body.html)
        return isHandled ? [] : all
      }),
      ...folders.layoutDocuments().flatMap((document) => this.#leftoversIn(document, false, true)),
    ]
    if (found.length === 0) return undefined
    const places = found.map(
      ({ file, line, written }) =>
        `${displayPath(file!, host.root)}:${line}  ${written.replace(/\s+/g, ' ').slice(0, 60)}`,
    )
    return new PagewrightError(
      'foreign_syntax',
      `Readers get this as it is written, where another generator would have run it:${listed(places)}`,
      {
        hint: `${[...new Set(found.map(({ remedy }) => remedy))].join(' ')} If it is meant, put it in backticks, or set the option \`leftovers: false\`.`,
      },
    )
  }

  #leftoversIn(document: Document, isMarkdown: boolean, isTemplate: boolean): Leftover[] {
    let found = this.#known.get(document)
    if (!found) this.#known.set(document, (found = this.#find(document, isMarkdown, isTemplate)))
    return found
  }

  /** The first leftover of each kind. */
  #find(document: Document, isMarkdown: boolean, isTemplate: boolean): Leftover[] {
    const { file, text, body } = document
    // A quick test, before any Markdown is parsed.
    if (!['{%', '{:', '{{<', '<script'].some((start) => body.includes(start))) return []
    const code = isMarkdown ? this.#markdown.findCode(body) : []
    const withoutCode = applyEdits(
      body,
      code.map(({ start, end }) => ({ start, end, text: blankOut(body.slice(start, end)) })),
    )
    // In plain Markdown, a raw tag is itself a leftover.
    const prose = withoutCode.replace(NOT_PROSE, (part) =>
      isTemplate || !part.startsWith('{') ? blankOut(part) : part,
    )
    const kinds: (keyof typeof KINDS)[] = !isMarkdown
      ? ['script']
      : isTemplate
        ? ['block', 'attribute', 'script']
        : ['tag', 'shortcode', 'attribute', 'script']

    const search = (kind: keyof typeof KINDS, within: string, start = 0): Leftover[] => {
      const { pattern, remedy } = KINDS[kind]
      const match = [...within.matchAll(pattern)].find(
        ({ index }) => kind !== 'tag' || within[index - 1] !== '{',
      )
      return match
        ? [
            {
              file,
              ...positionAt(text, text.length - body.length + start + match.index),
              written: match[0],
              remedy,
            },
          ]
        : []
    }
    const fences = isTemplate ? code.filter(({ isFenced }) => isFenced) : []
    return [
      ...kinds.flatMap((kind) => search(kind, prose)),
      ...fences
        .flatMap(({ start, end }) => search('raw', body.slice(start, end), start))
        .slice(0, 1),
    ]
  }
}
