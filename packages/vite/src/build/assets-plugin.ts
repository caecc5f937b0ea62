import fs from 'node:fs'
import { basename, relative } from 'node:path'
import { encodePath } from '@pagewright/base/address'
import { toPosix } from '@pagewright/base/paths'
import type { Plugin } from 'vite'
import { fillAssetNames } from '../asset-tokens.ts'
import type { SessionOf } from '../session.ts'

/** Hands to Vite the images, fonts and the like that pages take from elsewhere in the project. */
export function assetsPlugin(sessionOf: SessionOf): Plugin {
  const references = new WeakMap<object, Map<string, string>>()
  return {
    name: 'pagewright:assets',
    apply: 'build',

    buildEnd(error) {
      if (error) return
      const { assets, host } = sessionOf(this.environment.getTopLevelConfig())
      const emit = (file: string): string =>
        this.emitFile({
          type: 'asset',
          name: basename(file),
          originalFileName: toPosix(relative(host.root, file)),
          source: fs.readFileSync(file),
        })
      references.set(
        this.environment,
        new Map([...assets].map(([token, file]) => [token, emit(file)])),
      )
    },

    renderStart() {
      const { assetNames } = sessionOf(this.environment.getTopLevelConfig())
      for (const [token, reference] of references.get(this.environment) ?? []) {
        assetNames.set(token, encodePath(this.getFileName(reference)))
      }
    },

    renderChunk(code) {
      const filled = fillAssetNames(
        code,
        sessionOf(this.environment.getTopLevelConfig()).assetNames,
      )
      // Tokens occur only in our own modules of data, which have no source to map to.
      return filled === code ? null : { code: filled, map: null }
    },
  }
}
