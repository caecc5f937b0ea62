import { DiskCache } from '@pagewright/base/disk'
import { loadOptional, messageOf, PagewrightError } from '@pagewright/base/errors'
import { type MaybePromise, requireNow } from '@pagewright/base/tasks'
import { digest } from '@pagewright/base/values'
import { decodeHTML } from 'entities/decode'
import type { Highlighter } from 'shiki'
import type { HighlightOptions } from './markdown-types.ts'
import { fingerprint } from './result-cache.ts'

// Code is escaped, so it holds no `<`. The first alternative steps over comments and scripts.
const CODE_BLOCK =
  /<!--[^]*?(?:-->|$)|<script\b[^]*?(?:<\/script|$)|<pre><code class="language-([^"\s]+)">([^<]*)<\/code><\/pre>/g

export interface CodeHighlighter {
  highlight(html: string): MaybePromise<string>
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
  const cache = new DiskCache<string>(cachePath, fingerprint([version, options]))
  const { langs = [], langAlias = {}, ...given } = options
  // `light-dark()` follows the page's `color-scheme`, so that two themes need no stylesheet.
  const themes = given.theme
    ? undefined
    : (given.themes ?? { light: 'github-light', dark: 'github-dark' })
  const settings = {
    ...(themes && { themes }),
    ...(themes?.light && themes.dark && { defaultColor: 'light-dark()' }),
    ...given,
  }
  let loading: Promise<Highlighter> | undefined

  async function load(): Promise<Highlighter> {
    const shiki = await loadOptional('shiki', 'markdown.highlight', () => import('shiki'))
    const wanted = { themes: themes ? Object.values(themes) : [given.theme], langs }
    return shiki.createHighlighter(wanted as never).catch((cause) => {
      const hint = 'Check the names of its themes and languages against those that Shiki has.'
      throw new PagewrightError('invalid_option', `markdown.highlight: ${messageOf(cause)}`, {
        hint,
        cause,
      })
    })
  }

  /** Empty for a language that Shiki does not know. */
  async function highlightBlock(name: string, escaped: string): Promise<string> {
    const highlighter = await (loading ??= load())
    const { bundledLanguages } = await import('shiki')
    // Fences such as `rust,ignore` and `js{2}` name their language first.
    const first = name.toLowerCase().split(/[,{:]/, 1)[0]!
    const lang = Object.hasOwn(langAlias, first) ? langAlias[first]! : first
    if (!highlighter.getLoadedLanguages().includes(lang)) {
      if (!Object.hasOwn(bundledLanguages, lang)) return ''
      await highlighter.loadLanguage(lang as never)
    }
    // Shiki's default gives up on a line after half a second, which would vary with the load.
    const request = { tokenizeTimeLimit: 0, tokenizeMaxLineLength: 5000, ...settings, lang }
    return highlighter.codeToHtml(decodeHTML(escaped).replace(/\n$/, ''), request as never)
  }

  function highlight(html: string): MaybePromise<string> {
    const missing: Promise<void>[] = []
    const result = html.replace(CODE_BLOCK, (block, language?: string, code?: string) => {
      if (!language) return block
      const key = digest(block)
      const known = cache.get(key)
      if (known === undefined) {
        missing.push(highlightBlock(language, code!).then((made) => cache.set(key, made)))
      }
      return known || block
    })
    return missing.length === 0 ? result : Promise.all(missing).then(() => highlight(html))
  }

  return { highlight, save: () => cache.save() }
}
