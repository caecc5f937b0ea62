type Pair = readonly [open: string, close: string]

/** What `"` and `'` become in one language. */
export interface Quotes {
  double: Pair
  single: Pair
  /** The marks after which another quotation opens, rather than closes. */
  openers: string[]
}

/** Intl does not give quotation marks. Each key holds the outer pair, and then the inner. */
const LANGUAGES_BY_MARKS = {
  '„“‚‘': 'bs cs de et hr is sk sl',
  '„“„“': 'bg ka lt mk',
  '„”«»': 'pl ro',
  '„”»«': 'hu',
  '„”’’': 'sr',
  '«»‹›': 'am de-ch de-li fa fr-ch',
  '«»“”': 'ca el es eu fr it pt-pt',
  '«»„“': 'be ru uk',
  '«»‘’': 'nb nn no',
  '«»«»': 'ar hy',
  '””’’': 'fi he sv',
  '「」『』': 'ja zh-hant zh-hk zh-tw',
}
const MARKS = new Map(
  Object.entries(LANGUAGES_BY_MARKS).flatMap(([marks, tags]) =>
    tags.split(' ').map((tag) => [tag, marks]),
  ),
)

/** English marks for a language that is not listed. */
export function quotesOf(lang = 'en'): Quotes {
  const [language = '', variant] = lang.toLowerCase().split(/[-_]/)
  const marks = MARKS.get(`${language}-${variant}`) ?? MARKS.get(language) ?? '“”‘’'
  const [open = '', close = '', innerOpen = '', innerClose = ''] = marks
  // French sets its guillemets off with a narrow space that does not break.
  const space = language === 'fr' ? '\u202f' : ''
  return {
    double: [open + space, space + close],
    single: [innerOpen, innerClose],
    openers: [open, open + space, innerOpen].filter(
      (mark) => mark !== close && mark !== innerClose,
    ),
  }
}
