import { textContent } from '@pagewright/base/html'

const WORDS_A_MINUTE = 220
const CHARACTERS_A_MINUTE = 400

const UNREAD = /<(script|style|template)\b[^]*?<\/\1>/gi
const BLOCK_END =
  /(?:<\/(?:p|div|li|h[1-6]|t[dh]|d[td]|pre|blockquote|figcaption)>|<br\b[^>]*>)(?!\n)/gi
/** Chinese and Japanese put no spaces between words, so their characters are counted. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー]/gu
const WORD = /[\p{L}\p{N}]\S*/gu

/** What a reader sees of a body. */
export function plainTextOf(html: string): string {
  return textContent(html.replace(UNREAD, '').replace(BLOCK_END, '$&\n')).trim()
}

/** In whole minutes, and at least one if there is anything to read. */
export function readingTimeOf(html: string): number {
  let characters = 0
  const rest = plainTextOf(html).replace(UNSPACED, () => (characters++, ' '))
  const minutes =
    (rest.match(WORD)?.length ?? 0) / WORDS_A_MINUTE + characters / CHARACTERS_A_MINUTE
  return minutes > 0 ? Math.max(1, Math.round(minutes)) : 0
}
