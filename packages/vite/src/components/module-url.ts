import { pathToFileURL } from 'node:url'
import { applyEdits } from '@pagewright/base/html'
import { getPath } from '@pagewright/base/values'
import { parseAstAsync, type Plugin } from 'vite'

/** Keeps `import.meta.url` the address of the source file, as in dev, rather than of a temporary bundle. */
export function moduleUrlPlugin(): Plugin {
  return {
    name: 'pagewright:module-url',
    transform: {
      order: 'post',
      filter: { code: 'import.meta.url' },
      async handler(code, id) {
        if (id.startsWith('\0')) return undefined
        const text = JSON.stringify(pathToFileURL(id.replace(/\?.*/, '')).href)
        const edits = moduleUrlsIn(await parseAstAsync(code)).map((range) => ({ ...range, text }))
        // No line moves, so the source map stays good enough for the line of an error.
        return {
          code: applyEdits(
            code,
            edits.sort((a, b) => a.start - b.start),
          ),
          map: null,
        }
      },
    },
  }
}

function moduleUrlsIn(node: unknown): { start: number; end: number }[] {
  if (typeof node !== 'object' || node === null) return []
  const isUrl =
    getPath(node, 'object.meta.name') === 'import' && getPath(node, 'property.name') === 'url'
  return isUrl
    ? [{ start: Number(getPath(node, 'start')), end: Number(getPath(node, 'end')) }]
    : Object.values(node).flatMap(moduleUrlsIn)
}
