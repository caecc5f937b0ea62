import { append } from '@pagewright/base/values'
import { EntryLink, PublicImage } from '@pagewright/site'

/** The part of JSON Schema that types are made from. */
export interface Shape {
  /** A type that is written out already. */
  typeName?: string
  type?: string | string[]
  const?: unknown
  enum?: unknown[]
  anyOf?: Shape[]
  oneOf?: Shape[]
  items?: Shape
  properties?: Record<string, Shape>
  required?: string[]
  additionalProperties?: Shape | boolean
}

/** Past this many keys an object is taken for a dictionary, whose keys are data. */
const MAX_KEYS = 200
const PRIMITIVES: Record<string, string> = {
  string: 'string',
  number: 'number',
  integer: 'number',
  boolean: 'boolean',
  null: 'null',
  date: 'Date',
  undefined: 'undefined',
}

/** A TypeScript type: from the shape where that says something, and else from the values seen. */
export function typeOf(values: unknown[], shape: Shape = {}, indent = ''): string {
  if (shape.typeName) return shape.typeName
  const variants = variantsOfShape(shape)
  if (variants) {
    // A variant that says nothing, such as a date, is left to the values.
    const silent = variants.some((variant) => Object.keys(variant).length === 0)
    const seen = values.filter((value) => value != null)
    const spoken = variants.filter((variant) => Object.keys(variant).length > 0)
    const isOnlyObject = spoken.filter(({ type }) => type === 'object').length === 1
    return union([
      ...spoken.map((variant) =>
        typeOf(isOnlyObject || variant.type !== 'object' ? values : [], variant, indent),
      ),
      ...(silent ? [typeOf(seen, {}, indent)] : []),
    ])
  }
  if ('const' in shape) return JSON.stringify(shape.const)
  if (shape.enum) return union(shape.enum.map((value) => JSON.stringify(value)))
  if (shape.type === 'array') {
    return `Array<${typeOf(values.filter(Array.isArray).flat(), shape.items || {}, indent)}>`
  }
  if (shape.type === 'object') return objectType(values.filter(isRecord), shape, indent)
  if (shape.type) return PRIMITIVES[shape.type as string] ?? 'unknown'

  const kinds = new Set(values.map(kindOf))
  return union(
    [...kinds]
      .map((kind) =>
        kind === 'array' || kind === 'object' ? typeOf(values, { type: kind }, indent) : kind,
      )
      .sort(),
  )
}

export function variantsOfShape(shape: Shape): Shape[] | undefined {
  return (
    shape.anyOf ??
    shape.oneOf ??
    (Array.isArray(shape.type) ? shape.type.map((type) => ({ ...shape, type })) : undefined)
  )
}

/** An entry that another refers to has its fields, and no body. */
export function linkType(collection: string): string {
  const module = JSON.stringify(`virtual:pagewright/collections/${collection}`)
  return `Omit<(typeof import(${module}).default)[number], 'load'>`
}

export function imageType(isMeasured: boolean): string {
  const mark = isMeasured ? '' : '?'
  return `{ src: string; width${mark}: number; height${mark}: number; srcset?: string }`
}

function kindOf(value: unknown): string {
  if (value === null) return 'null'
  if (typeof value !== 'object') return typeof value
  if (value instanceof EntryLink) return linkType(value.collection)
  if (value instanceof PublicImage) return imageType(value.image.width !== undefined)
  if (value instanceof Date || value instanceof URL) return value.constructor.name
  if (value instanceof Set || value instanceof Map) {
    return value instanceof Set ? 'Set<unknown>' : 'Map<unknown, unknown>'
  }
  return Array.isArray(value) ? 'array' : 'object'
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return kindOf(value) === 'object'
}

function union(types: string[]): string {
  return [...new Set(types)].join(' | ') || 'unknown'
}

function objectType(objects: Record<string, unknown>[], shape: Shape, indent: string): string {
  const columns = new Map<string, unknown[]>(
    Object.keys(shape.properties ?? {}).map((key) => [key, []]),
  )
  for (const object of objects) {
    for (const key of Object.keys(object)) append(columns, key, object[key])
  }
  const rest =
    typeof shape.additionalProperties === 'object' ? shape.additionalProperties : undefined
  if (!shape.properties && (rest || columns.size > MAX_KEYS || columns.size === 0)) {
    return `Record<string, ${typeOf([...columns.values()].flat(), rest, indent)}>`
  }

  const lines = [...columns.keys()]
    .filter((key) => !key.startsWith('_'))
    .sort()
    .map((key) => {
      const declared =
        shape.properties && Object.hasOwn(shape.properties, key) ? shape.properties[key] : undefined
      const isRequired = declared
        ? shape.required?.includes(key)
        : columns.get(key)!.length === objects.length
      const name = /^[A-Za-z$][\w$]*$/.test(key) ? key : JSON.stringify(key)
      return `${indent}  ${name}${isRequired ? '' : '?'}: ${typeOf(columns.get(key)!, declared, `${indent}  `)}\n`
    })
  return `{\n${lines.join('')}${indent}}`
}
