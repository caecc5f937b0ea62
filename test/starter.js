import fs from 'node:fs'
import { join } from 'node:path'
import { repository } from './folder.js'

const layouts = join(repository, 'starters/docs/layouts')

/** The layouts of the docs starter, as the files of a site. */
export const DOCS_LAYOUTS = Object.fromEntries(
  fs
    .readdirSync(layouts, { recursive: true })
    .filter((name) => name.includes('.'))
    .map((name) => [`layouts/${name}`, fs.readFileSync(join(layouts, name), 'utf8')]),
)
