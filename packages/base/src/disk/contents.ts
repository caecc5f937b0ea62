/** Text, bytes, or a file on disk that nobody has needed to read yet. */
export type Contents = string | Buffer | { file: string; bytes(): Buffer }

export function toBytes(contents: Contents): Buffer {
  if (typeof contents === 'string') return Buffer.from(contents)
  return 'bytes' in contents ? contents.bytes() : contents
}
