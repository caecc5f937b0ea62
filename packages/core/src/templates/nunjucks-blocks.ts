// Lets a template fill the blocks of a layout that it names in front matter rather than `extends`.
import type { RenderCallback, RenderFunction } from './nunjucks-compiler.ts'

/** In a layout, this block prints the content. */
export const BODY_BLOCK = 'item_body'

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

/** Nunjucks' state for one render. Of the functions for a block, the first is the one that runs. */
export interface Context {
  ctx: Record<string, unknown>
  blocks: Record<string, RenderFunction[]>
  addBlock(name: string, block: RenderFunction): void
  getBlock(name: string): RenderFunction
  getSuper(
    env: unknown,
    name: string,
    block: RenderFunction,
    frame: unknown,
    runtime: unknown,
    callback: RenderCallback,
  ): void
}

export function printing(text: () => unknown): RenderFunction {
  return (_env, _context, _frame, _runtime, callback) => callback(null, String(text() ?? ''))
}

/** Adds the blocks that take precedence over `own`, which are the template's. */
export function offerBlocks(context: Context, own: string[], blocks: Blocks): void {
  if (blocks.isLayout) {
    context.addBlock(
      BODY_BLOCK,
      printing(() => context.ctx.content),
    )
  }
  for (const name of own) {
    if (blocks.isPrintedLater(name)) {
      context.addBlock(
        name,
        printing(() => ''),
      )
    }
  }
  for (const { name, render } of blocks.fills) context.addBlock(name, render)
  if (blocks.fills.length > 0) bindContent(context, blocks.fills)
}

/** The lists keep the plain functions, since `super()` finds its place in them by identity. */
function bindContent(context: Context, fills: Fill[]): void {
  const { ctx, getBlock } = context
  const ownContent = ctx.content
  const bind =
    (block: RenderFunction): RenderFunction =>
    (env, _, frame, runtime, callback) => {
      const before = ctx.content
      const fill = fills.find(({ render }) => render === block)
      const isBody = context.blocks[BODY_BLOCK]?.[0] === block
      if (!isBody) ctx.content = ctx.contents = fill?.content ?? ownContent
      block(env, context, frame, runtime, (error, html) => {
        ctx.content = ctx.contents = before
        callback(error, html)
      })
    }
  context.getBlock = (name) => bind(getBlock.call(context, name))
  context.getSuper = (env, name, block, frame, runtime, callback) => {
    const outer = context.blocks[name]![context.blocks[name]!.indexOf(block) + 1]
    if (!outer) throw new Error(`no super block available for "${name}"`)
    bind(outer)(env, context, frame, runtime, callback)
  }
}
