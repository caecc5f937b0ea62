// Makes a new package from the files in template/: node scaffold.js DIRECTORY
import fs from 'node:fs'
import { basename, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import Pagewright from 'pagewright'

const [directory] = process.argv.slice(2)
if (!directory || fs.existsSync(directory)) {
  console.error('Name a folder that does not exist yet: node scaffold.js my-tool')
  process.exit(1)
}

/** Replaces `__name__` in paths and in contents. */
function fillIn(files, pipeline) {
  const fill = (text) => text.replaceAll('__name__', () => pipeline.metadata().name)
  for (const [path, file] of Object.entries(files)) {
    delete files[path]
    files[fill(path)] = { ...file, contents: Buffer.from(fill(file.contents.toString())) }
  }
}

const files = await Pagewright(fileURLToPath(new URL('.', import.meta.url)))
  .source('template')
  .destination(resolve(directory))
  .clean(false)
  .metadata({ name: basename(directory) })
  .use(fillIn)
  .build()

console.log(`Wrote ${Object.keys(files).length} files to ${directory}.`)
