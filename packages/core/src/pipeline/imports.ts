import { createRequire } from 'node:module'
import { extname, isAbsolute, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { messageOf, PagewrightError } from '@pagewright/base/errors'
import { SourceFile } from '../source/source-file.ts'

/** Loads a package, or a module or JSON file by its path from `directory`. */
export async function importFrom(
  directory: string,
  specifier: string,
  name?: string,
): Promise<any> {
  const isPath = specifier.startsWith('.') || isAbsolute(specifier)
  const location = resolveInProject(directory, isPath ? resolve(directory, specifier) : specifier)
  if (location && extname(location) === '.json') return new SourceFile(location).data().value

  let exports: Record<string, unknown>
  try {
    const path = location ?? (isPath ? resolve(directory, specifier) : undefined)
    exports = await import(path && isAbsolute(path) ? pathToFileURL(path).href : specifier)
  } catch (cause) {
    const isAbsent = !location && (cause as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND'
    const remedy = isPath
      ? `Paths count from ${directory}.`
      : `Run: npm install --save-dev ${specifier}`
    throw isAbsent
      ? new PagewrightError('missing_package', `Cannot find "${specifier}".`, {
          hint: remedy,
          cause,
        })
      : new PagewrightError('plugin_failed', `Cannot load "${specifier}": ${messageOf(cause)}`, {
          cause,
        })
  }

  if (name !== undefined) {
    if (name in exports) return exports[name]
    throw new PagewrightError('invalid_config', `"${specifier}" has no export named "${name}".`)
  }
  const named = Object.keys(exports).filter(
    (key) => !/^(?:default|module\.exports|__esModule)$/.test(key),
  )
  if (named.length === 1) return exports[named[0]!]
  const main = exports.default as { __esModule?: boolean; default?: unknown } | undefined
  return (main?.__esModule && main.default) || (main ?? exports)
}

/** From the user's project rather than from ours, which matters under pnpm and global installs. */
function resolveInProject(directory: string, specifier: string): string | undefined {
  try {
    return createRequire(join(directory, 'package.json')).resolve(specifier)
  } catch {
    // A package that offers only `import` is left to `import()`.
    return undefined
  }
}
