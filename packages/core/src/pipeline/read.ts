import { isUtf8 } from 'node:buffer'
import type { Stats } from 'node:fs'
import { extname, join, normalize, relative } from 'node:path'
import { toPosix } from '../base/paths.ts'
import { setOwn } from '../base/records.ts'
import { FaultList } from '../errors/combine.ts'
import { messageOf, PagewrightError } from '../errors/error.ts'
import { decode } from '../source/decode.ts'
import { type Document, languageOf, parseDocument } from '../source/document.ts'
import { listFiles, readFailure, type Skip, statIfPresent } from '../source/list-files.ts'
import { SourceFile } from '../source/source-file.ts'
import { markOrigin } from './files.ts'
import type { Pipeline } from './instance.ts'
import { createMatcher } from './match.ts'
import type { File, Files } from './types.ts'

/** A glob, or a test of a path from the source folder. Either may match a folder. */
export type Ignore = string | ((path: string, stats: Stats) => unknown)

/** Reads one file at a time, which is the quickest way and cannot run out of descriptors. */
export function readFolder(
  pipeline: Pipeline,
  directory: string,
  staticPatterns: string[],
): { files: Files; copied: Files } {
  if (!statIfPresent(directory)?.isDirectory()) {
    throw readFailure(directory, 'there is no such folder. Set it with source().')
  }
  const isIgnored = createIgnoreTest(pipeline.ignore(), directory)
  const isStatic = createMatcher(
    staticPatterns.flatMap((pattern) => (extname(pattern) ? pattern : [pattern, `${pattern}/**`])),
  )
  const files: Files = {}
  const copied: Files = {}
  const faults = new FaultList()

  for (const path of listFiles(directory, isIgnored).map(normalize)) {
    faults.attempt(() => {
      if (!isStatic(path)) return setOwn(files, path, readFile(pipeline, join(directory, path)))
      const { stats } = new SourceFile(join(directory, path))
      setOwn(copied, path, { contents: Buffer.from(path), mode: modeOf(stats), stats })
    })
  }
  faults.throwAll(pipeline.directory())
  return { files, copied }
}

function createIgnoreTest(rules: Ignore[], directory: string): Skip {
  const matches = createMatcher(rules.filter((rule) => typeof rule === 'string'))
  const tests = rules.filter((rule) => typeof rule === 'function')
  return (_, path) =>
    matches(path) ||
    tests.some((test) => test(normalize(path), new SourceFile(join(directory, path)).stats))
}

export function readFile(pipeline: Pipeline, path: string): File {
  const source = new SourceFile(path)
  const bytes = source.bytes()
  const setting = pipeline.frontmatter()
  const document = setting === true ? findFrontMatter(bytes, path) : undefined
  for (const warning of document?.warnings ?? []) console.warn(warning.format(pipeline.directory()))

  let file: File = { contents: bytes }
  if (document) file = { ...document.fields, contents: Buffer.from(document.body) }
  else if (typeof setting === 'object' && isUtf8(bytes)) {
    file = parseAsConfigured(pipeline, bytes, path)
  }
  file.mode = declaredMode(file.mode, document) ?? modeOf(source.stats)
  file.stats = source.stats
  markOrigin(file, { file: path, source: toPosix(relative(pipeline.source(), path)), document })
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

function parseAsConfigured(pipeline: Pipeline, bytes: Buffer, path: string): File {
  try {
    return pipeline.matter.parse(bytes)
  } catch (cause) {
    const { mark, reason = messageOf(cause) } = cause as {
      mark?: { line: number }
      reason?: string
    }
    throw new PagewrightError('invalid_frontmatter', `Invalid front matter: ${reason}.`, {
      file: path,
      text: bytes.toString(),
      line: (mark?.line ?? 0) + 1,
      hint: 'Check it against the options given to frontmatter().',
      cause,
    })
  }
}

export function modeOf(stats: Stats): string {
  return (stats.mode & 0o7777).toString(8).padStart(4, '0')
}

/** `mode: 0764` is octal to its author, whatever number the parser made of it. */
function declaredMode(value: unknown, document: Document | undefined): string | undefined {
  if (value === undefined) return undefined
  const written = document && /^mode[ \t]*[:=][ \t]*["']?(?:0o)?(\d+)/m.exec(document.text)?.[1]
  const digits =
    written ?? (typeof value === 'number' && !document ? value.toString(8) : String(value))
  return /^0?[0-7]{3}$/.test(digits) ? digits.padStart(4, '0') : undefined
}
