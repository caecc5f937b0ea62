// After a line that starts with `<pre`, `<script`, `<style` or `<textarea`, in any case, CommonMark
// takes all for raw HTML until the end tag. A component such as `<Textarea />` has none, so it
// goes through the parser under a longer name.
import type { CodeRange } from './literal-code.ts'

const SUFFIX = '-pagewright-component'
const NAME = /<(?:Pre|Script|Style|Textarea)(?=\s(?:"[^"]*"|'[^']*'|[^"'<>]){0,2000}\/>)/g

export function renameSelfClosedTags(
  markdown: string,
  findCode: (text: string) => CodeRange[],
): string {
  let code: CodeRange[] | undefined
  let next = 0
  return markdown.replace(NAME, (name, at: number) => {
    code ??= findCode(markdown)
    while ((code[next]?.end ?? Infinity) <= at) next++
    return (code[next]?.start ?? Infinity) <= at ? name : name + SUFFIX
  })
}

export function restoreSelfClosedTags(html: string): string {
  return html.replaceAll(SUFFIX, '')
}
