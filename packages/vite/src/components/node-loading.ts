import { getPath } from '@pagewright/base/values'

/**
 * Whether Node failed to load a package that was written for a bundler: one that imports CSS, leaves
 * out extensions, or has ES modules under the wrong name. Vite must then compile it.
 */
export function needsBundler(error: unknown): boolean {
  const code = String(getPath(error, 'code'))
  return (
    /^ERR_(?:UNKNOWN_FILE_EXTENSION|UNSUPPORTED_DIR_IMPORT|MODULE_NOT_FOUND|IMPORT_ATTRIBUTE_MISSING|IMPORT_ASSERTION_TYPE_MISSING|REQUIRE_ESM)$/.test(
      code,
    ) ||
    (error instanceof Error && error.name === 'SyntaxError')
  )
}
