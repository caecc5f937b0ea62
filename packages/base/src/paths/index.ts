export { createMatcher, type Patterns } from './globs.ts'
export { extensionOf, isInside, toPosix, withoutExtension } from './paths.ts'
