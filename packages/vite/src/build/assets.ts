import fs from 'node:fs'
import { basename, relative } from 'node:path'
import { digest, encodePath, toPosix } from '@pagewright/core/internal'
import type { Plugin } from 'vite'
import type { Session, SessionOf } from '../session.ts'

const TOKEN = /pagewright-asset-[\da-f]{16}/g

/** Stands in a page for a file's bundled name, which Vite chooses only after pages are rendered. */
export function assetToken(file: string): string {
  return `pagewright-asset-${digest(Buffer.concat([Buffer.from(basename(file)), fs.readFileSync(file)]), 16)}`
}

export function fillAssetNames(text: string, { assetNames }: Pick<Session, 'assetNames'>): string {
  return assetNames.size === 0
    ? text
    : text.replace(TOKEN, (token) => assetNames.get(token) ?? token)
}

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
      const filled = fillAssetNames(code, sessionOf(this.environment.getTopLevelConfig()))
      // Tokens occur only in our own modules of data, which have no source to map to.
      return filled === code ? null : { code: filled, map: null }
    },
  }
}
