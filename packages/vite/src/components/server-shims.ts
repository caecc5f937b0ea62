// Modules that stand in front of a package when the app's code imports it on the server.

import { COMPONENT_PREFIX } from '../session/session-components.ts'
import { adapterId } from './entry-modules.ts'

const SHIM_PREFIX = `${COMPONENT_PREFIX}shim/`

const SHIMS: Record<string, string> = {
  // Node gives the whole CommonJS module as the default. The adapter must collect from this very copy.
  'styled-components': `import * as all from 'styled-components'
import { collectStylesWith } from '${adapterId('react', 'server')}'
collectStylesWith(all.ServerStyleSheet)
export * from 'styled-components'
export default all.default?.default ?? all.default`,

  // A production build of Vue renders nothing for a component that it cannot find, without a word.
  vue: `import { resolveComponent as resolve } from 'vue'
export * from 'vue'
export function resolveComponent(name, ...rest) {
  const found = resolve(name, ...rest)
  if (typeof found === 'string') console.warn('Failed to resolve component: ' + name)
  return found
}`,
}

/** The id of the shim that an import should get, if any. Dev's Vue warns by itself. */
export function shimFor(
  specifier: string,
  importer: string | undefined,
  isDev: boolean,
): string | undefined {
  if (!importer || importer.includes(COMPONENT_PREFIX) || !Object.hasOwn(SHIMS, specifier)) {
    return undefined
  }
  if (specifier === 'vue' && (isDev || !/\.vue(?:$|\?)/.test(importer))) return undefined
  return `\0${SHIM_PREFIX}${specifier}`
}

export function shimCode(name: string): string | undefined {
  return SHIMS[name]
}
