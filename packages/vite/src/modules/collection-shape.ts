import { type Data, getPath, isPlainObject } from '@pagewright/base/values'
import { type Page, PublicImage, type SiteCollection } from '@pagewright/site'
import { imageType, linkType, type Shape, variantsOfShape } from './infer-type.ts'
import { shapeBeforeTransform, shapeOf } from './schema-shape.ts'

/** What a collection's settings say of its entries. `samples` are some, as front-end code gets them. */
export function shapeOfCollection(
  { schema, compute, references = {}, images = [], pages }: SiteCollection & { pages: Page[] },
  samples: Data[],
): Shape {
  const output = shapeOf(schema)
  const declared = output.properties ? output : shapeBeforeTransform(schema)
  const properties = new Map(Object.entries(declared.properties ?? {}))
  const required = new Set(declared.required)

  const isMeasured = (key: string): boolean =>
    samples
      .flatMap((sample) => sample[key])
      .every((value) => !(value instanceof PublicImage) || value.image.width !== undefined)
  const replaced = new Map([
    ...Object.entries(references).map(([key, name]) => [key, linkType(name)] as const),
    ...images.map((key) => [key, imageType(isMeasured(key))] as const),
  ])
  for (const [key, typeName] of replaced) {
    const values = samples.map((sample) => sample[key])
    const known = properties.get(key)
    if (!known && values.length > 0 && !values.includes(undefined)) required.add(key)
    properties.set(
      key,
      withItems(known && Object.keys(known).length > 0 ? known : listsAmong(values), { typeName }),
    )
  }

  // A transform or `compute` may have changed any field, which only the values can tell.
  if (declared !== output || compute) {
    for (const [key, shape] of properties) {
      if (replaced.has(key)) continue
      const values = pages.map(({ fields }) => Object.getOwnPropertyDescriptor(fields, key)?.value)
      if (!values.every((value) => value === undefined || fitsShape(value, shape))) {
        properties.delete(key)
      }
      if (values.includes(undefined)) required.delete(key)
      else if (values.length > 0) required.add(key)
    }
  }
  const isOpen = !declared.properties && samples.length === 0
  return {
    properties: Object.fromEntries(properties),
    required: [...required],
    additionalProperties: isOpen,
  }
}

/** Whether a field holds one value, a list or `null`, in any of the entries. */
function listsAmong(values: unknown[]): Shape {
  const types = values.flatMap((value) =>
    value === undefined ? [] : value === null ? 'null' : Array.isArray(value) ? 'array' : 'string',
  )
  return {
    type: types.some((type) => type !== 'null')
      ? [...new Set(types)].sort()
      : ['string', ...new Set(types)],
  }
}

/** The same lists and nulls, around another kind of item. */
function withItems(shape: Shape, item: Shape): Shape {
  const variants = variantsOfShape(shape)
  if (variants) return { anyOf: variants.map((variant) => withItems(variant, item)) }
  if (shape.type === 'array') return { type: 'array', items: item }
  return shape.type === 'null' ? shape : item
}

function fitsShape(value: unknown, shape: Shape): boolean {
  const variants = variantsOfShape(shape)
  if (variants) return variants.some((variant) => fitsShape(value, variant))
  if ('const' in shape) return value === shape.const
  if (shape.enum) return shape.enum.includes(value)
  switch (shape.type) {
    case undefined:
      return true
    case 'null':
      return value === null
    case 'date':
      return value instanceof Date
    case 'integer':
      return typeof value === 'number'
    case 'array':
      return Array.isArray(value) && value.every((item) => fitsShape(item, shape.items || {}))
    case 'object':
      return (
        isPlainObject(value) &&
        Object.entries(shape.properties ?? {}).every(([key, inner]) => {
          const member = getPath(value, key)
          return member === undefined ? !shape.required?.includes(key) : fitsShape(member, inner)
        })
      )
    default:
      return typeof value === shape.type
  }
}
