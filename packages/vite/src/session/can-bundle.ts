import fs from 'node:fs'
import { join } from 'node:path'
import { statIfPresent } from '@pagewright/base/disk'
import { getPath } from '@pagewright/base/values'
import { normalizePath, parseAstAsync, type ResolvedConfig } from 'vite'
import type { BundleInputs } from './bundle-inputs.ts'

/** What a browser could run as it is. Any other file is meant for the bundler, and is not looked into. */
const PLAIN_SCRIPT = /\.m?js$/
const FULL_ADDRESS = /^(?:https?:|data:|\/\/)/

interface ImportResolver {
  config: Pick<ResolvedConfig, 'publicDir'>
  resolveId: BundleInputs['resolveId']
}

/** Whether a module parses, and Vite finds all that it imports, through the project's own scripts. */
export async function canBundle(
  vite: ImportResolver,
  file: string,
  code?: string,
  seen = new Set<string>(),
): Promise<boolean> {
  if (code === undefined) {
    const isOwnScript =
      PLAIN_SCRIPT.test(file) && !/\0|node_modules/.test(file) && statIfPresent(file)
    if (!isOwnScript || seen.has(file)) return true
    seen.add(file)
  }
  const program = await parseAstAsync(code ?? fs.readFileSync(file, 'utf8')).catch(() => undefined)
  if (!program) return false
  const { publicDir } = vite.config
  for (const specifier of importsIn(program)) {
    if (FULL_ADDRESS.test(specifier)) continue
    // Vite resolves a script of the public folder, and then refuses to import it.
    const isPublic =
      publicDir && /^\/.*\.m?js$/.test(specifier) && statIfPresent(join(publicDir, specifier))
    const found =
      !isPublic && (await vite.resolveId(specifier, normalizePath(file)).catch(() => null))
    if (!found || !(await canBundle(vite, found.id, undefined, seen))) return false
  }
  return true
}

/** Only import and export declarations and `import()` have a `source`. */
function importsIn(node: unknown): string[] {
  if (typeof node !== 'object' || node === null) return []
  const specifier = getPath(node, 'source.value')
  return [
    ...(typeof specifier === 'string' ? [specifier] : []),
    ...Object.values(node).flatMap(importsIn),
  ]
}
