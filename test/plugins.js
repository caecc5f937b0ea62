import { sep } from 'node:path'
import Pagewright from 'pagewright'
import { createFolder } from './folder.js'

/** Runs plugins over `sources`. Paths that start with `/` lie beside the source folder. */
export async function runPlugins(sources, plugins, metadata = {}) {
  const place = ([path, text]) => [path.startsWith('/') ? path.slice(1) : `src/${path}`, text]
  const pipeline = Pagewright(
    createFolder(Object.fromEntries(Object.entries(sources).map(place))).root,
  )
    .metadata(metadata)
    .use(plugins)
  const files = Object.fromEntries(
    Object.entries(await pipeline.process()).map(([key, file]) => [key.replaceAll(sep, '/'), file]),
  )
  const texts = Object.fromEntries(
    Object.entries(files).map(([key, { contents }]) => [key, String(contents).trim()]),
  )
  return { files, texts, metadata: pipeline.metadata() }
}
