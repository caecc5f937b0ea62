import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec'
import type { Shape } from './infer-type.ts'

/** What a schema that ends in a transform of the whole object says of that object beforehand. */
export function shapeBeforeTransform(schema: StandardSchemaV1 | undefined): Shape {
  // Zod keeps that schema in `in`, and Valibot at the head of `pipe`.
  const { in: zodInput, pipe } = Object(schema) as { in?: StandardSchemaV1; pipe?: unknown }
  const input: StandardSchemaV1 | undefined = Array.isArray(pipe) ? pipe[0] : zodInput
  if (!input?.['~standard']) return {}
  const shape = shapeOf(input)
  return shape.properties ? shape : shapeBeforeTransform(input)
}

/**
 * What a schema says of its output, so that a field is typed even if no file uses it yet. Zod and
 * ArkType offer Standard JSON Schema. Valibot's schemas are plain objects that can be read.
 */
export function shapeOf(schema: StandardSchemaV1 | undefined): Shape {
  const standard: (StandardSchemaV1.Props & Partial<StandardJSONSchemaV1.Props>) | undefined =
    schema?.['~standard']
  try {
    if (standard?.vendor === 'valibot') return fromValibot(schema as unknown as ValibotNode)
    const libraryOptions = { unrepresentable: 'any', override: markZodDates, fallback: () => ({}) }
    return standard?.jsonSchema?.output({ target: 'draft-2020-12', libraryOptions }) ?? {}
  } catch {
    // The values that the schema gave still tell most of it.
    return {}
  }
}

interface ZodNode {
  _zod: { def: { type: string } }
}

function markZodDates({ zodSchema, jsonSchema }: { zodSchema: ZodNode; jsonSchema: Shape }): void {
  if (zodSchema._zod.def.type === 'date') jsonSchema.type = 'date'
}

/** What is read of Valibot's schemas and actions. Which members one has depends on its `type`. */
interface ValibotNode {
  kind: string
  type: string
  pipe?: ValibotNode[]
  entries?: Record<string, ValibotNode>
  wrapped?: ValibotNode
  default?: unknown
  item: ValibotNode
  value: ValibotNode
  literal: unknown
  options: unknown[]
}

function fromValibot(schema: ValibotNode): Shape {
  const last = schema.pipe?.findLast(
    ({ kind, type }) =>
      kind === 'schema' || /^(?:raw_)?transform$|^to_(?:date|number|string|boolean)$/.test(type),
  )
  if (last && last !== schema.pipe?.[0]) return last.kind === 'schema' ? fromValibot(last) : {}

  if (schema.entries) {
    const entries = Object.entries(schema.entries)
    const mayBeAbsent = ({ type, default: fallback }: ValibotNode): boolean =>
      /^(?:(?:exact_)?optional|nullish)$/.test(type) && fallback === undefined
    return {
      type: 'object',
      properties: Object.fromEntries(entries.map(([key, inner]) => [key, fromValibot(inner)])),
      required: entries.filter(([, inner]) => !mayBeAbsent(inner)).map(([key]) => key),
    }
  }
  if (schema.wrapped) {
    const mayBeNull = schema.type.startsWith('null') && schema.default == null
    return mayBeNull
      ? { anyOf: [fromValibot(schema.wrapped), { type: 'null' }] }
      : fromValibot(schema.wrapped)
  }
  switch (schema.type) {
    case 'array':
      return { type: 'array', items: fromValibot(schema.item) }
    case 'record':
      return { type: 'object', additionalProperties: fromValibot(schema.value) }
    case 'literal':
      return { const: schema.literal }
    case 'picklist':
    case 'enum':
      return { enum: schema.options }
    case 'union':
    case 'variant':
      return { anyOf: (schema.options as ValibotNode[]).map(fromValibot) }
    default:
      return /^(?:string|number|boolean|date|null)$/.test(schema.type) ? { type: schema.type } : {}
  }
}
