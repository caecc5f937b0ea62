export type Data = Record<string, unknown>

export function isPlainObject(value: unknown): value is Data {
  if (typeof value !== 'object' || value === null) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null
}

/** Assigns a key that a user chose, which may be `__proto__`. */
export function setOwn<Value>(
  target: Record<string, Value>,
  key: string,
  value: NoInfer<Value>,
): void {
  if (key !== '__proto__') target[key] = value
  else defineOwn(target, key, value)
}

/** Makes an ordinary property, in place of any setter that an assignment would call. */
export function defineOwn(target: object, key: string, value: unknown): void {
  Object.defineProperty(target, key, {
    value,
    enumerable: true,
    writable: true,
    configurable: true,
  })
}

/** The value at a key path such as `author.name`. Inherited members do not count. */
export function getPath(target: unknown, path: string): unknown {
  const own = (value: unknown, key: string): unknown =>
    typeof value === 'object' && value !== null && Object.hasOwn(value, key)
      ? (value as Data)[key]
      : undefined
  return path.includes('.') ? path.split('.').reduce(own, target) : own(target, path)
}

export function setPath(target: Data, path: string, value: unknown): void {
  const keys = path.split('.')
  const last = keys.pop()!
  for (const key of keys) {
    const inner = getPath(target, key)
    if (typeof inner !== 'object' || inner === null) setOwn(target, key, {})
    target = target[key] as Data
  }
  setOwn(target, last, value)
}

/** A deep copy of plain data. Functions and instances of classes are shared. */
export function copyData<Value>(value: Value, seen?: Map<unknown, unknown>): Value {
  if (typeof value !== 'object' || value === null) return value
  if (value instanceof Date) return new Date(value.getTime()) as Value
  if (!Array.isArray(value) && !isPlainObject(value)) return value
  if (seen?.has(value)) return seen.get(value) as Value

  if (Array.isArray(value)) {
    const list: unknown[] = [...value]
    seen?.set(value, list)
    for (let at = 0; at < list.length; at++) list[at] = copyData(list[at], seen)
    return list as Value
  }

  const copy: Data = { ...value }
  seen?.set(value, copy)
  for (const key in copy) if (typeof copy[key] === 'object') copy[key] = copyData(copy[key], seen)
  return copy as Value
}

/** One value, a list or nothing, as a list. */
export function toList<Item>(value: Item | readonly Item[] | null | undefined): Item[] {
  if (value == null) return []
  return Array.isArray(value) ? value : [value as Item]
}

/** Adds to the list that a map holds for `key`. */
export function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = map.get(key)
  if (list) list.push(item)
  else map.set(key, [item])
}

/** Orders by code unit, which is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}
