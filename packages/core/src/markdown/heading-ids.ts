import { PagewrightError } from '@pagewright/base/errors'
import { slug as githubSlug } from 'github-slugger'

export type HeadingIds = 'github' | 'vitepress' | ((text: string) => string)

/** VitePress's own list. Other signs, such as dashes and those of Chinese, stay in its ids. */
const SEPARATORS = /[\s!-/:-@[-`{-~‘’“”]+/g

function vitepressSlug(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/[\u0300-\u036F]|[^ -\u{10FFFF}]/gu, '')
    .replace(SEPARATORS, '-')
    .replace(/^-|-$/g, '')
    .replace(/^\d/, '_$&')
    .toLowerCase()
}

/** Gives the headings of one page their ids. An id that is taken gets `-1`, then `-2`. */
export function createSlugger(
  style: HeadingIds = 'github',
  taken: string[] = [],
): (text: string) => string {
  const slug = style === 'github' ? githubSlug : style === 'vitepress' ? vitepressSlug : style
  const repeats = new Map(taken.map((id) => [id, 0]))
  return (text) => {
    const wanted: unknown = slug(text)
    if (typeof wanted !== 'string') {
      const message = `markdown.headingIds gave ${typeof wanted} for the heading "${text}".`
      throw new PagewrightError('invalid_option', message, { hint: 'Return the id as a string.' })
    }
    let id = wanted
    for (let count = repeats.get(wanted) ?? 0; repeats.has(id); id = `${wanted}-${count}`) {
      repeats.set(wanted, ++count)
    }
    repeats.set(id, 0)
    return id
  }
}
