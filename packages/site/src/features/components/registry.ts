import { basename, dirname, isAbsolute, relative, resolve } from 'node:path'
import { statIfPresent } from '@pagewright/base/disk'
import { displayPath, PagewrightError } from '@pagewright/base/errors'
import { createMatcher, isInside, toPosix, withoutExtension } from '@pagewright/base/paths'
import { requireNow } from '@pagewright/base/tasks'
import { append, toList } from '@pagewright/base/values'
import type FastGlob from 'fast-glob'
import type { Component } from '../../model/component-loader.ts'

type ComponentSource = string | Record<string, string>
export type ComponentSources = ComponentSource | ComponentSource[]

const COMPONENT_FILE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/

/** `site-header.tsx` and `site-header/index.tsx` are `SiteHeader`. `Counter.test.tsx` is nothing. */
function tagOf(file: string): string | undefined {
  const stem = withoutExtension(basename(file))
  const name = (stem === 'index' ? basename(dirname(file)) : stem).replace(
    /(?:^|[-_ ]+)(.)/g,
    (_, first: string) => first.toUpperCase(),
  )
  return COMPONENT_FILE.test(file) && /^[A-Z]\w*$/.test(name) ? name : undefined
}

/** The components that the option names, by their tags. */
export class Registry {
  readonly #root: string
  readonly #files = new Map<string, string[]>()
  readonly #matches: (path: string) => boolean

  constructor(sources: ComponentSources, root: string) {
    this.#root = root
    const given = toList(sources)
    const globs = given
      .filter((source) => typeof source === 'string')
      .map((glob) => this.#fromRoot(glob))
    const named = given.flatMap((source) =>
      typeof source === 'string' ? [] : Object.entries(source),
    )
    const glob: typeof FastGlob = requireNow('fast-glob')
    for (const path of glob.sync(globs, { cwd: root }).sort()) {
      const name = tagOf(path)
      if (name) append(this.#files, name, resolve(root, path))
    }
    // A name that is spelled out settles which file is meant.
    for (const [name, path] of named) this.#files.set(name, [resolve(root, this.#fromRoot(path))])
    this.#matches = createMatcher([...globs, ...named.map(([, path]) => this.#fromRoot(path))])
  }

  get names(): string[] {
    return [...this.#files.keys()]
  }

  get all(): Component[] {
    return [...this.#files].flatMap(([name, [file, rival]]) =>
      rival || !statIfPresent(file!) ? [] : { name, file: file! },
    )
  }

  has(name: string): boolean {
    return this.#files.has(name)
  }

  /** Whether a file that comes or goes changes the list. */
  covers(file: string): boolean {
    return this.#matches(relative(this.#root, file))
  }

  get(name: string): Component {
    const files = this.#files.get(name)!
    const [first, second] = files.map((file) => displayPath(file, this.#root))
    if (second) {
      throw new PagewrightError('component_failed', `${first} and ${second} are both <${name}>.`, {
        hint: `Rename one, or add { ${name}: '${first}' } to the list in \`components\`.`,
      })
    }
    if (statIfPresent(files[0]!)) return { name, file: files[0]! }
    throw new PagewrightError(
      'component_failed',
      `<${name}> is ${first}, and there is no such file.`,
      {
        hint: "Paths in `components` count from Vite's root.",
      },
    )
  }

  /** `/src/a.tsx` counts from the root, as in HTML, unless it is a path on this machine. */
  #fromRoot(path: string): string {
    if (!isAbsolute(path)) return path
    const top = path.split('/')[1] ?? ''
    const isFromRoot =
      path.startsWith('/') && !isInside(path, this.#root) && statIfPresent(resolve(this.#root, top))
    return isFromRoot ? path.slice(1) : toPosix(relative(this.#root, path))
  }
}
