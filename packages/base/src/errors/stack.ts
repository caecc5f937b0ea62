import fs from 'node:fs'
import { fileURLToPath } from 'node:url'
import { isInside } from '../paths/paths.ts'
import type { ErrorDetails } from './error.ts'

const FRAME = /^\s*at (?:async )?(?:.*? \()?((?:file:|\/|[A-Za-z]:).*?):(\d+):(\d+)\)?$/gm

/** The innermost place in the user's own files that an error passed through, if there is one. */
export function placeInStack(error: unknown, root: string): ErrorDetails {
  for (const [, location, line, column] of String((error as Error | undefined)?.stack).matchAll(
    FRAME,
  )) {
    const file = location!.startsWith('file:') ? fileURLToPath(location!) : location!
    // Vite runs a config from a bundled copy, whose lines are not the user's.
    if (!isInside(file, root) || file.includes('node_modules') || !fs.existsSync(file)) continue
    return { file, text: fs.readFileSync(file, 'utf8'), line: Number(line), column: Number(column) }
  }
  return {}
}
