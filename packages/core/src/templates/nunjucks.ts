import { LIMITS } from '../base/limits.ts'
import type { MaybePromise } from '../base/maybe-promise.ts'
import { requireNow } from '../base/require.ts'
import { messageOf, PagewrightError } from '../errors/error.ts'
import type { Document } from '../source/document.ts'
import { FILTERS } from './filters.ts'
import type { TemplateLibrary } from './library.ts'
import {
  type Callback,
  type Compiled,
  compileTemplate,
  placeOf,
  type RenderFunction,
} from './nunjucks-compiler.ts'
import { unwrap } from './pending.ts'
import { HTML_KEYS, type NunjucksOptions, type Template, type Variables } from './types.ts'
import { createRuntime } from './nunjucks-runtime.ts'

/** A block that an inner template offers to its layouts, with the `content` that it should see. */
export interface Fill {
  name: string
  render: RenderFunction
  content: unknown
}

export interface Blocks {
  /** From the templates inside this one. */
  fills: Fill[]
  /** Whether a layout further out prints the block, so that this template should not. */
  isPrintedLater(name: string): boolean
  isLayout: boolean
}

export const BODY_BLOCK = 'item_body'

/** A page's helpers also serve as filters, and in imported macros, which see no variables. */
const PAGE_HELPERS = ['url', 'relative', 'absolute', 'render']

export class NunjucksEngine {
  readonly #nunjucks = requireNow('nunjucks')
  readonly #runtime = createRuntime()
  readonly #library: TemplateLibrary
  readonly #compiled = new WeakMap<Document, Compiled>()
  readonly #loaded = new WeakMap<Document, unknown>()
  readonly #env: any
  #depth = 0
  #current: Variables = {}

  constructor(
    library: TemplateLibrary,
    { filters, globals, configure, ...settings }: NunjucksOptions,
    isSite: boolean,
  ) {
    this.#library = library
    // `dev` keeps the original error as the cause of the one that Nunjucks throws.
    const env = (this.#env = new this.#nunjucks.Environment([], { ...settings, dev: true }))
    for (const name of PAGE_HELPERS) {
      const current = (): unknown => this.#current[name]
      function helper(this: { ctx?: Variables }, ...values: unknown[]): unknown {
        const own = [this?.ctx?.[name], current()].find((found) => typeof found === 'function')
        if (!own) throw new Error(`"${name}" exists only in the pages of the Vite plugin.`)
        return (own as (...values: unknown[]) => unknown)(...values)
      }
      env.addFilter(name, helper)
      if (isSite) env.addGlobal(name, helper)
    }
    for (const [name, filter] of Object.entries({ ...FILTERS, ...filters }))
      env.addFilter(name, filter)
    if (!filters?.json)
      env.addFilter('json', (...values: [unknown]) => this.#markSafe(FILTERS.json(...values)))
    for (const [name, value] of Object.entries(globals ?? {})) env.addGlobal(name, value)
    env.member = (target: Variables | undefined, key: string): unknown => {
      if (!target?.[HTML_KEYS]?.includes(key))
        return this.#nunjucks.runtime.memberLookup(target, key)
      return this.#markSafe(target[key === 'contents' && 'content' in target ? 'content' : key])
    }
    env.getTemplate = this.#getTemplate.bind(this)
    configure?.(env)
  }

  compile(template: Template): Compiled {
    let compiled = this.#compiled.get(template.document)
    if (compiled?.code !== template.code) {
      this.#compiled.set(template.document, (compiled = compileTemplate(template, this.#env)))
    }
    return compiled
  }

  /** `variables` also receives what the template sets, so that its blocks see that in a layout. */
  render(template: Template, variables: Variables, blocks?: Blocks): MaybePromise<string> {
    const compiled = this.compile(template)
    for (const key of variables[HTML_KEYS] ?? [])
      if (key in variables) variables[key] = this.#markSafe(variables[key])
    const root: RenderFunction = (env, context, frame, _, callback) => {
      context.ctx = variables
      if (blocks) this.#offerBlocks(context, compiled, blocks)
      for (const name of compiled.blocks) context.addBlock(name, compiled.functions[`b_${name}`])
      compiled.functions.root!(env, context, frame, this.#runtime, callback)
    }

    let outcome: { error?: Error; html?: string } | undefined
    let notify = (): void => {}
    const finish = (): string => {
      if (outcome?.error) throw outcome.error
      return outcome!.html!
    }
    const { position } = this.#env
    const [depth, outer] = [this.#depth, this.#current]
    this.#current = variables
    this.#env.position = { document: template.document, line: 0, column: 0 }
    // Given a frame, Nunjucks calls back at once unless a filter is asynchronous.
    this.#wrap({ root }).render(
      {},
      new this.#nunjucks.runtime.Frame(),
      (error: unknown, html?: string) => {
        outcome ??= error ? { error: this.#explain(error) } : { html }
        notify()
      },
    )
    if (outcome) this.#env.position = position
    this.#depth = depth
    if (outcome) this.#current = outer
    return outcome ? finish() : new Promise<void>((resolve) => (notify = resolve)).then(finish)
  }

  #offerBlocks(
    context: any,
    compiled: Compiled,
    { fills, isPrintedLater, isLayout }: Blocks,
  ): void {
    const print =
      (text: () => unknown): RenderFunction =>
      (_e, _c, _f, _r, callback) =>
        callback(null, String(text() ?? ''))
    if (isLayout)
      context.addBlock(
        BODY_BLOCK,
        print(() => context.ctx.content),
      )
    for (const name of compiled.blocks)
      if (isPrintedLater(name))
        context.addBlock(
          name,
          print(() => ''),
        )
    if (fills.length === 0) return

    for (const { name, render } of fills) context.addBlock(name, render)
    // The list keeps the plain functions, since `super()` finds its place in it by identity.
    const { getBlock } = context
    const ownContent = context.ctx.content
    const withContent =
      (block: RenderFunction): RenderFunction =>
      (env, _, frame, runtime, callback) => {
        const before = context.ctx.content
        const fill = fills.find(({ render }) => render === block)
        const isBody = context.blocks[BODY_BLOCK]?.[0] === block
        context.ctx.content = context.ctx.contents = isBody ? before : (fill?.content ?? ownContent)
        block(env, context, frame, runtime, (error, html) => {
          context.ctx.content = context.ctx.contents = before
          callback(error, html)
        })
      }
    context.getBlock = (name: string) => withContent(getBlock.call(context, name))
    context.getSuper = (
      env: unknown,
      name: string,
      block: RenderFunction,
      frame: unknown,
      runtime: unknown,
      callback: Callback,
    ) => {
      const outer = context.blocks[name][context.blocks[name].indexOf(block) + 1]
      if (!outer) throw new Error(`no super block available for "${name}"`)
      withContent(outer)(env, context, frame, runtime, callback)
    }
  }

  /** Stands in for Nunjucks' own, which throws some errors later, where nobody can catch them. */
  #getTemplate(
    name: unknown,
    _eager: unknown,
    from: string,
    mayBeMissing: boolean,
    callback?: (error: null, template: unknown) => void,
  ): unknown {
    const template = this.#library.findInclude(String(name), from ?? '')
    if (!template && !mayBeMissing)
      throw this.#library.notFound('template', String(name), placeOf(this.#env.position))
    let loaded = template
      ? this.#loaded.get(template.document)
      : this.#wrap({ root: (_e, _c, _f, _r, done) => done(null, '') })
    if (!loaded) {
      const { functions } = this.compile(template!)
      this.#loaded.set(
        template!.document,
        (loaded = this.#wrap({ ...functions, root: this.#limitDepth(functions.root!) })),
      )
    }
    callback?.(null, loaded)
    return loaded
  }

  #limitDepth(root: RenderFunction): RenderFunction {
    return (env, context, frame, _, callback) => {
      const depth = this.#depth++
      if (depth >= LIMITS.nesting) throw tooDeep(placeOf(env.position))
      root(env, context, frame, this.#runtime, (error, html) => {
        this.#depth = depth
        callback(error, html)
      })
    }
  }

  #wrap(functions: Record<string, RenderFunction>): any {
    return new this.#nunjucks.Template({ type: 'code', obj: functions }, this.#env, '', true)
  }

  #markSafe(value: unknown): unknown {
    if (typeof value === 'function')
      return (...values: unknown[]) => this.#markSafe(value(...values))
    // An empty text stays plain, and so stays false in a test.
    if (!Buffer.isBuffer(value) && (typeof value !== 'string' || value === '')) return value
    return new this.#nunjucks.runtime.SafeString(String(value))
  }

  #explain(error: unknown): Error {
    const ours = unwrap(error)
    const place = placeOf(this.#env.position)
    if (ours && (!(ours instanceof PagewrightError) || ours.file)) return ours
    if (ours) return new PagewrightError(ours.code, ours.message, { ...place, hint: ours.hint })

    let cause = error
    while (cause instanceof Error && cause.name === 'Template render error' && cause.cause)
      cause = cause.cause
    if (cause instanceof RangeError && /call stack/.test(cause.message)) return tooDeep(place)
    const hint = 'Check the names on this line, and what they hold for this page.'
    return new PagewrightError('template_failed', messageOf(cause), { ...place, hint, cause })
  }
}

export function tooDeep(place: object): PagewrightError {
  return new PagewrightError(
    'limit_exceeded',
    `Templates nest more than ${LIMITS.nesting} levels deep.`,
    {
      ...place,
      hint: 'Look for a template that includes or extends itself, perhaps by way of another.',
    },
  )
}
