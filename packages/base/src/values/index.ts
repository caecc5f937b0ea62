export { digest } from './hash.ts'
export { LIMITS } from './limits.ts'
export {
  append,
  compareText,
  copyData,
  type Data,
  defineOwn,
  getPath,
  isPlainObject,
  setOwn,
  setPath,
  toList,
} from './records.ts'
export { slugify } from './slug.ts'
export { replaceSpans } from './spans.ts'
export { blankOut, detach, escapeRegExp } from './strings.ts'
