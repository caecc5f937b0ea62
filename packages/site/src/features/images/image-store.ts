import { join } from 'node:path'
import { type Contents, readCacheFile, toBytes, writeCacheFile } from '@pagewright/base/disk'
import { loadOptional, messageOf, PagewrightError } from '@pagewright/base/errors'
import { digest } from '@pagewright/base/values'
import { SourceFile } from '@pagewright/core/parts'
import type Sharp from 'sharp'

export type ImageFormat = 'avif' | 'webp' | 'jpeg' | 'png'

export interface Image {
  /** The image's path, for messages. */
  file: string
  contents: Contents
  hash: string
  /** The size as displayed, after any rotation that the file asks for. */
  width: number
  height: number
  format: ImageFormat
}

type Pixels = { data: Buffer; info: { width: number; height: number; channels: 1 | 2 | 3 | 4 } }

const FORMATS: Record<string, ImageFormat> = {
  heif: 'avif',
  webp: 'webp',
  jpeg: 'jpeg',
  png: 'png',
  gif: 'png',
}

/** Browsers show a file with flaws, such as the JPEGs of some phones. */
const LENIENT = { failOn: 'none' } as const

/** Measures and resizes images, and remembers both: sizes in memory, and results on disk. */
export class ImageStore {
  readonly #sharp: typeof Sharp
  readonly #cacheDir: string
  readonly #measured = new WeakMap<object, Promise<Image | undefined>>()
  readonly #decoded = new Map<Image, { pixels: Promise<Pixels>; users: number }>()
  readonly #onDisk = new Map<string, SourceFile>()

  static async open(cacheDir: string): Promise<ImageStore> {
    const { default: sharp } = await loadOptional(
      'sharp',
      'The option `images`',
      () => import('sharp'),
    )
    return new ImageStore(sharp, cacheDir)
  }

  private constructor(sharp: typeof Sharp, cacheDir: string) {
    this.#sharp = sharp
    this.#cacheDir = cacheDir
  }

  /** Gives nothing for an animation, or for a format that browsers do not show. */
  measure(file: string, given?: Contents): Promise<Image | undefined> {
    if (!given && (this.#onDisk.get(file)?.isStale() ?? true)) {
      this.#onDisk.set(file, new SourceFile(file))
    }
    const contents =
      typeof given === 'string' ? Buffer.from(given) : (given ?? this.#onDisk.get(file)!)
    if (!this.#measured.has(contents)) this.#measured.set(contents, this.#read(file, contents))
    return this.#measured.get(contents)!
  }

  async #read(file: string, contents: Contents): Promise<Image | undefined> {
    const bytes = toBytes(contents)
    const {
      width,
      height,
      orientation = 1,
      pages = 1,
      format,
    } = await explainImage(file, () => this.#sharp(bytes, LENIENT).metadata())
    // sharp sees only the first frame of an animated PNG or AVIF.
    const isAnimated =
      pages > 1 ||
      (format === 'png' && bytes.subarray(0, bytes.indexOf('IDAT')).includes('acTL')) ||
      bytes.toString('latin1', 4, 12) === 'ftypavis'
    if (isAnimated || !FORMATS[format]) return undefined
    const size = orientation >= 5 ? { width: height, height: width } : { width, height }
    return { file, contents, hash: digest(bytes, 16), format: FORMATS[format], ...size }
  }

  /** `widest` is the largest width that this image is offered in. */
  async resize(image: Image, width: number, format: ImageFormat, widest: number): Promise<Buffer> {
    const path = join(
      this.#cacheDir,
      `${image.hash}-${width}-${widest}-${this.#sharp.versions.sharp}.${format}`,
    )
    const cached = readCacheFile(path)
    if (cached) return cached
    // AVIF at its default effort takes several times as long, for files a few percent smaller.
    const settings = format === 'avif' ? { effort: 2 } : {}
    const bytes = await explainImage(image.file, () =>
      this.#withPixels(image, widest, ({ data, info }) =>
        this.#sharp(data, {
          raw: { width: info.width, height: info.height, channels: info.channels },
        })
          .resize({ width })
          .toFormat(format, settings)
          .toBuffer(),
      ),
    )
    writeCacheFile(path, [bytes])
    return bytes
  }

  /** Decodes an image once for all the variants that are under way together. */
  async #withPixels(
    image: Image,
    width: number,
    use: (pixels: Pixels) => Promise<Buffer>,
  ): Promise<Buffer> {
    const decoded = this.#decoded.get(image) ?? {
      pixels: this.#sharp(toBytes(image.contents), LENIENT)
        .rotate()
        .resize({ width })
        .raw()
        .toBuffer({ resolveWithObject: true }),
      users: 0,
    }
    this.#decoded.set(image, decoded)
    decoded.users++
    try {
      return await use(await decoded.pixels)
    } finally {
      if (--decoded.users === 0) this.#decoded.delete(image)
    }
  }
}

async function explainImage<Value>(file: string, task: () => Promise<Value>): Promise<Value> {
  try {
    return await task()
  } catch (cause) {
    const hint = 'Save it again from an image editor, as PNG, JPEG or WebP.'
    throw new PagewrightError('image_failed', `Cannot read the image: ${messageOf(cause)}`, {
      file,
      hint,
      cause,
    })
  }
}
