/** Far above real use, and there so that bad input is refused quickly. See docs/limits.md. */
export const LIMITS = {
  sourceBytes: 10 * 1024 * 1024,
  dataBytes: 100 * 1024 * 1024,
  mdxCharacters: 1_000_000,
  nesting: 100,
  rewrittenLines: 300_000,
  includes: 1000,
  valuesFromAliases: 100_000,
  records: 100_000,
  recordsSeconds: 300,
  routePages: 100_000,
  addressLength: 1000,
  routeSeconds: 30,
  scriptSeconds: 300,
} as const
