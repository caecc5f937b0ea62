import fs from 'node:fs'
import { join, sep } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { Parser } from 'htmlparser2'
import { repository } from './folder.js'

/** A folder for each release, with a YAML file for each site: its `files`, and their `outputs`. */
export const RELEASES = join(repository, 'test/fixtures/releases')
/** Binary sources, named by their hash so that releases share them. */
export const BINARIES = join(repository, 'test/fixtures/binaries')

const LINK_ATTRIBUTES = ['href', 'src', 'srcset', 'poster', 'action']
const TEXT_ATTRIBUTES = ['alt', 'title', 'content', 'placeholder', 'aria-label']

/** Hashes change with the versions of Vite, sharp and Pagefind. */
const withoutHashes = (text) =>
  text
    .replace(/(assets\/[^\s"'<>]*?)-[\w-]{8}(?=\.\w)/g, '$1-HASH')
    // So do the loader's keys for islands, where they have one.
    .replace(/-[\da-f]{8}(?=":"[^"]*assets\/)/g, '')
    .replace(/(?<=assets\/bodies\/)[\da-f]+(?=\.json)/g, 'HASH')
    .replace(/(?<=^pagefind\/.*_)[\da-f]{7,}(?=\.pf_)/, 'HASH')

const wordsOf = (text) => withoutHashes(text).replace(/\s+/g, ' ').trim()

function readHtml(html) {
  const links = []
  let text = ''
  let isCode = false
  new Parser({
    onopentag(name, attributes) {
      isCode = name === 'script' || name === 'style'
      const valuesOf = (names) => names.flatMap((attribute) => attributes[attribute] ?? [])
      links.push(...valuesOf(LINK_ATTRIBUTES).map(withoutHashes))
      for (const value of valuesOf(TEXT_ATTRIBUTES)) text += ` [${value}] `
    },
    onclosetag: () => (isCode = false),
    ontext: (piece) => (text += isCode ? '' : piece),
  }).end(html)
  return { words: wordsOf(text), links }
}

/** What a reader gets from an output. Of scripts, styles and images, only the name is kept. */
function readOutput(path, bytes) {
  if (path.endsWith('.html')) return readHtml(String(bytes))
  if (path.endsWith('.pf_fragment')) {
    const { url, content } = JSON.parse(String(gunzipSync(bytes)).replace(/^[^{]*/, ''))
    return { words: wordsOf(content), links: [url] }
  }
  if (path.startsWith('assets/bodies/')) return readHtml(JSON.parse(bytes).html)
  return /\.(?:xml|json|txt)$/.test(path) ? { words: wordsOf(String(bytes)) } : {}
}

/** A body with components is sent a second time for `mount`, and an app that never calls that fetches neither file. */
function isOnlyForMount(folder, path) {
  const isBody = path.startsWith('assets/bodies/')
  return isBody
    ? 'head' in JSON.parse(fs.readFileSync(join(folder, path)))
    : path.startsWith('assets/mount-')
}

/** The words and links of each file that a build wrote in the project at `root`, by its path. */
export function readOutputs(root) {
  const folder = join(root, fs.existsSync(join(root, 'dist')) ? 'dist' : 'build')
  const outputs = fs
    .readdirSync(folder, { recursive: true })
    .map((path) => path.replaceAll(sep, '/'))
    .filter((path) => fs.statSync(join(folder, path)).isFile())
    // The rest of that folder is Pagefind's own program, which changes with its version.
    .filter((path) => !path.startsWith('pagefind/') || /\/pagefind\.js$|\.pf_fragment$/.test(path))
    .filter((path) => !isOnlyForMount(folder, path))
    .map((path) => [withoutHashes(path), readOutput(path, fs.readFileSync(join(folder, path)))])
    .sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1))
  const byPath = {}
  // Names that differed only in their hash are told apart by primes.
  for (const [name, output] of outputs) {
    let path = name
    while (path in byPath) path += "'"
    byPath[path] = output
  }
  return byPath
}
