import fs from 'node:fs'
import { dirname, join, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const repository = fileURLToPath(new URL('..', import.meta.url))

/**
 * A folder holding `files` (path to contents), removed when the test ends. It lies inside the
 * repository, so that code in it finds the development dependencies.
 */
export function createFolder(files = {}, name = 'site') {
  fs.mkdirSync(join(repository, '.tmp'), { recursive: true })
  const scratch = fs.mkdtempSync(join(repository, '.tmp', 'test-'))
  onTestFinished(() => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }))

  const root = join(scratch, name)
  const path = (...parts) => join(root, ...parts)
  const folder = {
    root,
    path,
    exists: (file) => fs.existsSync(path(file)),
    read: (file) => fs.readFileSync(path(file), 'utf8'),
    remove: (file) => fs.rmSync(path(file), { recursive: true, force: true }),
    write(file, contents) {
      fs.mkdirSync(dirname(path(file)), { recursive: true })
      fs.writeFileSync(path(file), contents)
    },
    /** The files below `directory`, sorted, with forward slashes. */
    list: (directory) =>
      fs
        .readdirSync(path(directory), { recursive: true })
        .filter((file) => fs.statSync(path(directory, file)).isFile())
        .map((file) => file.replaceAll(sep, '/'))
        .sort(),
  }
  fs.mkdirSync(root)
  for (const [file, contents] of Object.entries(files)) folder.write(file, contents)
  return folder
}

/** A source file with front matter. */
export const md = (frontMatter, body = 'Body.') => `---\n${frontMatter}\n---\n${body}\n`
