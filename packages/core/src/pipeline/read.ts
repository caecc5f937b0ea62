import { isUtf8 } from 'node:buffer'
import type { Stats } from 'node:fs'
import { extname, join, normalize, relative } from 'node:path'
import { listFiles, readFailure, type Skip, statIfPresent } from '@pagewright/base/disk'
import { FaultList, messageOf, PagewrightError } from '@pagewright/base/errors'
import { createMatcher, toPosix } from '@pagewright/base/paths'
import { setOwn } from '@pagewright/base/values'
import { decode } from '../source/decode.ts'
import { type Document, languageOf, parseDocument } from '../source/document.ts'
import { SourceFile } from '../source/source-file.ts'
import { type File, type Files, markOrigin } from './files.ts'
import type { Matter } from './matter.ts'

/** A glob, or a test of a path from the source folder. Either may match a folder. */
export type Ignore = string | ((path: string, stats: Stats) => unknown)

export interface ReadSettings {
  root: string
  source: string
  /** Whether to read front matter, or the configured reader of it. */
  frontMatter: boolean | Matter
}

/** Reads one file at a time, which is the quickest way and cannot run out of descriptors. */
export function readFolder(
  settings: ReadSettings,
  directory: string,
  ignores: Ignore[],
  staticPatterns: string[],
): { files: Files; copied: Files } {
  if (!statIfPresent(directory)?.isDirectory()) {
    throw readFailure(directory, 'there is no such folder. Set it with source().')
  }
  const isIgnored = skipIgnored(ignores, directory)
  const isStatic = createMatcher(
    staticPatterns.flatMap((pattern) => (extname(pattern) ? pattern : [pattern, `${pattern}/**`])),
  )
  const files: Files = {}
  const copied: Files = {}
  const faults = new FaultList()

  for (const path of listFiles(directory, isIgnored).map(normalize)) {
    faults.attempt(() => {
      if (!isStatic(path)) return setOwn(files, path, readFile(settings, join(directory, path)))
      const { stats, mode } = new SourceFile(join(directory, path))
      setOwn(copied, path, { contents: Buffer.from(path), mode, stats })
    })
  }
  faults.throwAll(settings.root)
  return { files, copied }
}

function skipIgnored(rules: Ignore[], directory: string): Skip {
  const matches = createMatcher(rules.filter((rule) => typeof rule === 'string'))
  const tests = rules.filter((rule) => typeof rule === 'function')
  return (_, path) =>
    matches(path) ||
    tests.some((test) => test(normalize(path), new SourceFile(join(directory, path)).stats))
}

export function readFile(settings: ReadSettings, path: string): File {
  const source = new SourceFile(path)
  const bytes = source.bytes()
  const setting = settings.frontMatter
  const document = setting === true ? findFrontMatter(bytes, path) : undefined
  for (const warning of document?.warnings ?? []) console.warn(warning.format(settings.root))

  let file: File = { contents: bytes }
  if (document) file = { ...document.fields, contents: Buffer.from(document.body) }
  else if (typeof setting === 'object' && isUtf8(bytes)) {
    file = parseAsConfigured(setting, bytes, path)
  }
  file.mode = declaredMode(file.mode, document) ?? source.mode
  file.stats = source.stats
  markOrigin(file, { file: path, source: toPosix(relative(settings.source, path)), document })
  return file
}

/** Nothing for a file that should keep its bytes. */
function findFrontMatter(bytes: Buffer, path: string): Document | undefined {
  if (!languageOf(path)) {
    // A YAML stream or a patch may open with dashes too, and has no closing fence.
    const opens = /^\uFEFF?---/.test(bytes.toString('utf8', 0, 6)) && bytes.includes('\n---')
    return opens && isUtf8(bytes) ? parseDocument(decode(bytes, path)?.text ?? '', path) : undefined
  }
  const decoded = decode(bytes, path)
  if (!decoded) return undefined
  const document = parseDocument(decoded.text, path)
  if (!isUtf8(bytes) && document.body === document.text && languageOf(path) !== 'markdown') {
    return undefined
  }
  if (decoded.warning) document.warnings.push(decoded.warning)
  return document
}

function parseAsConfigured(matter: Matter, bytes: Buffer, path: string): File {
  try {
    return matter.parse(bytes)
  } catch (cause) {
    const { mark, reason = messageOf(cause) } = cause as {
      mark?: { line: number }
      reason?: string
    }
    throw new PagewrightError('invalid_frontmatter', `Invalid front matter: ${reason}.`, {
      file: path,
      text: bytes.toString(),
      line: (mark?.line ?? 0) + 1,
      hint: 'Check it against the options given to frontmatter() or matter.options().',
      cause,
    })
  }
}

/** `mode: 0764` is octal to its author, whatever number the parser made of it. */
function declaredMode(value: unknown, document: Document | undefined): string | undefined {
  if (value === undefined) return undefined
  const written = document && /^mode[ \t]*[:=][ \t]*["']?(?:0o)?(\d+)/m.exec(document.text)?.[1]
  const digits =
    written ?? (typeof value === 'number' && !document ? value.toString(8) : String(value))
  return /^0?[0-7]{3}$/.test(digits) ? digits.padStart(4, '0') : undefined
}
