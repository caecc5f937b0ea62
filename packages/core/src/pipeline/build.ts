import fs from 'node:fs'
import { isInside } from '../base/paths.ts'
import { PagewrightError } from '../errors/error.ts'
import { SourceFile } from '../source/source-file.ts'
import { peekContents } from './files.ts'
import type { Pipeline } from './instance.ts'
import type { Files } from './types.ts'
import { checkDestination, FolderWriter, writeFailure } from './write.ts'

/** Replaces the destination with the finished files. Nothing is removed until all is checked. */
export async function publishFiles(
  pipeline: Pipeline,
  files: Files,
  copied: Files,
  sources: string[],
): Promise<void> {
  const destination = pipeline.destination()
  const writer = new FolderWriter(destination)
  checkFiles(writer, files)
  for (const path of Object.keys(copied)) writer.locate(path)

  if (pipeline.clean()) {
    const overlapping = sources.filter((path) => isInside(path, destination))
    checkDestination(destination, [pipeline.directory(), pipeline.source(), ...overlapping])
    try {
      fs.rmSync(destination, { recursive: true, force: true })
    } catch (cause) {
      throw writeFailure(destination, cause)
    }
  }
  for (const [path, { contents, mode }] of Object.entries(copied)) {
    writer.write(path, new SourceFile(pipeline.path(pipeline.source(), contents.toString())), mode)
  }
  await pipeline.write(files)
}

export function writeFiles(files: Files, directory: string): void {
  const writer = new FolderWriter(directory)
  checkFiles(writer, files)
  for (const [path, file] of Object.entries(files)) {
    writer.write(path, peekContents(file), file.mode)
  }
}

function checkFiles(writer: FolderWriter, files: Files): void {
  for (const [path, file] of Object.entries(files)) {
    const target = writer.locate(path)
    const contents = file && 'contents' in file ? peekContents(file) : undefined
    if (typeof contents === 'string' || Buffer.isBuffer(contents)) continue
    throw new PagewrightError('failed_write', 'The file has no contents to write.', {
      file: target,
      hint: 'The plugin that made it must set `contents` to a Buffer.',
    })
  }
}
