const VOID = 'area base br col embed hr img input link meta param source track wbr'.split(' ')
/** With the obsolete ones, since it is old pages that write their tags in capitals. */
const ELEMENTS = new Set([
  ...VOID,
  ...`a abbr acronym address applet article aside audio b basefont bdi bdo big blink blockquote body
  button canvas caption center cite code colgroup data datalist dd del details dfn dialog dir div dl
  dt em fieldset figcaption figure font footer form frame frameset h1 h2 h3 h4 h5 h6 head header
  hgroup html i iframe ins kbd label legend li main map mark marquee math menu meter nav nobr noembed
  noframes noscript object ol optgroup option output p picture pre progress q rp rt ruby s samp
  script search section select slot small span strike strong style sub summary sup svg table tbody td
  template textarea tfoot th thead time title tr tt u ul var video xmp`.split(/\s+/),
])

/** `name` is in lower case. */
export function isHtmlElement(name: string): boolean {
  return ELEMENTS.has(name)
}

/** Whether the element has no end tag. `name` is in lower case. */
export function isVoidElement(name: string): boolean {
  return VOID.includes(name)
}
