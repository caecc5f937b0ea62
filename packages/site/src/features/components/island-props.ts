import { PagewrightError } from '@pagewright/base/errors'
import { type Data, isPlainObject } from '@pagewright/base/values'
import type { RenderRequest } from '../../model/component-tree.ts'
import type { ComponentTag } from './tag.ts'

/** An island's request as JSON. `client/islands.ts` in the plugin makes dates again. */
export function serializeRequest(request: RenderRequest): string {
  return JSON.stringify(request, function (this: Data, key, value: unknown) {
    const original = this[key]
    return original instanceof Date ? { $date: original.getTime() } : value
  })
}

/** Throws if a prop cannot be sent to the browser whole. */
export function checkIslandProps(tag: ComponentTag): void {
  const problem = Object.entries(tag.props)
    .map(([name, value]) => findUnsendable(value, name, []))
    .find(Boolean)
  if (!problem && !tag.bind) return
  throw new PagewrightError(
    'component_failed',
    problem
      ? `<${tag.name}> is part of an island, and its prop ${problem}, which cannot be sent to the browser.`
      : `<${tag.name}> is made in this file, so it cannot be part of an island.`,
    {
      ...tag.place(),
      hint: problem
        ? "An island's props are JSON and dates. Move the rest into a component of its own, and import that."
        : 'Move it to a file of its own, and import it.',
    },
  )
}

function findUnsendable(value: unknown, path: string, ancestors: unknown[]): string | undefined {
  if (/^(?:function|symbol|bigint)$/.test(typeof value)) return `${path} is a ${typeof value}`
  if (typeof value !== 'object' || value === null || value instanceof Date) return undefined
  if (ancestors.includes(value)) return `${path} holds itself`
  if (!Array.isArray(value) && !isPlainObject(value)) {
    return `${path} is a ${value.constructor.name}`
  }
  for (const [key, inner] of Object.entries(value)) {
    const found = findUnsendable(inner, `${path}.${key}`, [...ancestors, value])
    if (found) return found
  }
  return undefined
}
