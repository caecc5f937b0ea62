const SIZE =
  /(?:^|;)\s*((?:min-|max-)?(?:width|height|(?:inline|block)-size)|aspect-ratio)\s*:([^;!]*)/g

interface StyledSize {
  /** In pixels. */
  width?: number
  height?: number
  /** Whether the style sizes the image in a way that `width` and `height` attributes would distort. */
  isOdd: boolean
}

/** What a `style` attribute says of an image's size. */
export function sizeInStyle(style = ''): StyledSize {
  const values = new Map<string, string>()
  for (const [, name = '', value = ''] of style.toLowerCase().matchAll(SIZE)) {
    values.set(name, value.trim())
  }
  const pixels = (name: string): number | undefined =>
    Math.round(Number(/^([\d.]+)px$/.exec(values.get(name) ?? '')?.[1])) || undefined
  // With `height: auto`, the height follows any width.
  const isHarmless = (name: string): boolean =>
    name === 'height' || name === 'width'
      ? pixels(name) !== undefined || values.get('height') === 'auto'
      : name.endsWith('width') && values.get('height') === 'auto'
  return {
    width: pixels('width'),
    height: pixels('height'),
    isOdd: ![...values.keys()].every(isHarmless),
  }
}
