import { DiskCache } from '@pagewright/base/disk'
import { loadOptional } from '@pagewright/base/errors'
import { type MaybePromise, requireNow } from '@pagewright/base/tasks'
import { digest } from '@pagewright/base/values'
import { decodeHTML } from 'entities/decode'
import type { CodeRange } from '../literal-code.ts'
import type { HighlightOptions } from '../markdown-types.ts'
import { fingerprint } from '../result-cache.ts'
import { BlockQueue } from './block-queue.ts'
import type { CodeBlock } from './shiki.ts'

// Code is escaped, so it holds no `<`. The first alternative steps over comments and scripts.
const CODE_BLOCK =
  /<!--[^]*?(?:-->|$)|<script\b[^]*?(?:<\/script|$)|<pre><code class="language-([^"\s]+)">([^<]*)<\/code><\/pre>/g

/** Raised when the same block would come out differently. */
const FORMAT = 2

export interface CodeHighlighter {
  /** HTML has lost what a fence says after its language, so `findCode` gives the source's blocks. */
  highlight(html: string, findCode: () => CodeRange[]): MaybePromise<string>
  save(): void
}

/**
 * Highlights the code blocks of finished HTML, so that it serves every route alike. Each block is
 * cached, and Shiki itself loads only for one that is new.
 */
export async function createCodeHighlighter(
  options: HighlightOptions,
  cachePath?: string,
): Promise<CodeHighlighter> {
  const { version } = await loadOptional('shiki', 'markdown.highlight', async () =>
    requireNow('shiki/package.json'),
  )
  const cache = new DiskCache<string>(cachePath, fingerprint([FORMAT, version, options]))
  const highlighter = new BlockQueue(options)
  const underWay = new Map<string, Promise<void>>()

  function highlight(html: string, findCode: () => CodeRange[]): MaybePromise<string> {
    const missing: Promise<void>[] = []
    let fences: CodeRange['node'][] | undefined
    const result = html.replace(CODE_BLOCK, (whole, name?: string, escaped?: string) => {
      if (!name) return whole
      const block = (): CodeBlock => ({
        language: decodeHTML(name),
        code: decodeHTML(escaped!).replace(/\n$/, ''),
      })
      // Only transformers read it.
      const meta = options.transformers
        ? takeMeta((fences ??= findCode().map(({ node }) => node)), block())
        : undefined
      const key = digest(whole + (meta ?? ''))
      const known = cache.get(key)
      if (known === undefined) {
        if (!underWay.has(key)) {
          const making = highlighter
            .highlight({ ...block(), meta })
            .then((made) => cache.set(key, made))
          underWay.set(
            key,
            making.finally(() => underWay.delete(key)),
          )
        }
        missing.push(underWay.get(key)!)
      }
      return known || whole
    })
    return missing.length === 0
      ? result
      : Promise.all(missing).then(() => highlight(html, findCode))
  }

  return { highlight, save: () => cache.save() }
}

/** By its text rather than its position, since plugins may add and remove blocks. */
function takeMeta(fences: CodeRange['node'][], { language, code }: CodeBlock): string | undefined {
  const index = fences.findIndex((node) => node.lang === language && node.value === code)
  const [fence] = index < 0 ? [] : fences.splice(index, 1)
  return fence?.meta ?? undefined
}
