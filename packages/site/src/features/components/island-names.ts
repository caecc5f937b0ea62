/** The tags that a layout component names in `<Island name="…">`. */
export function islandNamesIn(source: string): string[] {
  return source.includes('Island') ? (source.match(/(?<=\bname=["'])[A-Z]\w*/g) ?? []) : []
}
