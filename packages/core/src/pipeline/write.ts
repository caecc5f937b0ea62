import fs from 'node:fs'
import { resolve } from 'node:path'
import { checkDestination, FolderWriter, writeFailure } from '@pagewright/base/disk'
import { PagewrightError } from '@pagewright/base/errors'
import { isInside } from '@pagewright/base/paths'
import { SourceFile } from '../source/source-file.ts'
import { type Files, peekContents } from './files.ts'

/**
 * Readies the destination for `files`, and copies in the static ones. With `cleanExcept`, the paths
 * of the sources, it is emptied first. Nothing is removed until all is checked.
 */
export function prepareDestination(
  { root, source, destination }: Record<'root' | 'source' | 'destination', string>,
  files: Files,
  copied: Files,
  cleanExcept: string[] | false,
): void {
  const writer = new FolderWriter(destination)
  checkFiles(writer, files)
  for (const path of Object.keys(copied)) writer.locate(path)

  if (cleanExcept) {
    const overlapping = cleanExcept.filter((path) => isInside(path, destination))
    checkDestination(destination, [root, source, ...overlapping])
    try {
      fs.rmSync(destination, { recursive: true, force: true })
    } catch (cause) {
      throw writeFailure(destination, cause)
    }
  }
  for (const [path, { contents, mode }] of Object.entries(copied)) {
    writer.write(path, new SourceFile(resolve(source, contents.toString())), mode)
  }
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
