import { requireNow } from '@pagewright/base/tasks'
import { printable } from './filters.ts'

const NEEDS_ESCAPING = /[&"'<>\\]/

/**
 * What compiled templates call. The two functions that run for every `{{ a.b }}` first try the
 * common case, which Nunjucks' own take the long way round for.
 */
export function createRuntime(): object {
  const { runtime } = requireNow('nunjucks')
  return {
    ...runtime,
    memberLookup(target: Record<string, unknown> | null | undefined, key: string): unknown {
      const value = target?.[key]
      return typeof value === 'function' ? runtime.memberLookup(target, key) : value
    },
    suppressValue(value: unknown, autoescape: boolean): unknown {
      return typeof value === 'string' && !NEEDS_ESCAPING.test(value)
        ? value
        : runtime.suppressValue(printable(value), autoescape)
    },
  }
}
