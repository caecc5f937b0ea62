// Vite plugins that expect to meet pages where ours are not, and what each needs instead.
import { scanTags } from '@pagewright/base/html'
import type { FinishedPage } from '@pagewright/site'
import { decodeHTML } from 'entities/decode'
import type { ResolvedConfig } from 'vite'

/** UnoCSS finds classes only in what passes through Vite, so it is shown the tags of pages. */
export async function showTagsToUnoCss(
  { plugins, root }: ResolvedConfig,
  pages: Iterable<FinishedPage>,
  name: string,
): Promise<void> {
  const context = plugins.find((plugin) => plugin.name === 'unocss:api')?.api?.getContext?.()
  if (!context) return
  const tags = new Set<string>()
  for (const { parts } of pages) {
    for (const html of parts) {
      for (const { start, end } of scanTags(html)) tags.add(html.slice(start, end))
    }
  }
  await context.ready
  await context.extract(
    decodeHTML([...tags].join('\n').replace(/&(?:quot|#34);/g, "'")),
    `${root}/${name}`,
  )
}

/** vite-plugin-compression2 works on the bundle, rather than on the output folder. */
export function needsPagesInBundle({ plugins }: ResolvedConfig): boolean {
  return plugins.some(({ name }) => name === 'vite-plugin-compression')
}
