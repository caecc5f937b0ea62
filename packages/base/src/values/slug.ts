const SIGNS: Record<string, string> = { '#': '-sharp', '+': '-plus' }

/**
 * A text as one part of an address. Letters of every script stay, and so does the difference
 * between `C`, `C#` and `C++`. Libraries lose one or the other, which would merge distinct tags.
 */
export function slugify(text: string): string {
  const lower = text.normalize('NFC').toLowerCase().trim()
  const slug = lower
    .replace(
      /(?<=[\p{L}\p{N}])[#+]+/gu,
      (signs) => `${signs.replace(/./g, (sign) => SIGNS[sign]!)}-`,
    )
    .replace(/^\.(?=\p{L})/u, 'dot-')
    .replace(/['’]|\uFE0F/g, '')
    .replace(/[^\p{L}\p{M}\p{N}_]+/gu, '-')
    .replace(/^-|-$/g, '')
  // A tag may be all symbols, such as one emoji.
  return slug || Array.from(lower, (symbol) => symbol.codePointAt(0)!.toString(16)).join('-')
}
