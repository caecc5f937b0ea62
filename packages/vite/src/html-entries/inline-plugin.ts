import { join } from 'node:path'
import { fileOfFsUrl } from '@pagewright/site'
import { isFileLoadingAllowed, normalizePath, type Plugin } from 'vite'
import type { SessionOf } from '../session/session.ts'

const INLINE = /\.inline-[\da-f]{8}\.js$/

/** Serves the inline modules of pages, and lends the site Vite's resolver. */
export function inlinePlugin(sessionOf: SessionOf): Plugin {
  return {
    name: 'pagewright:inline',
    enforce: 'pre',

    configureServer({ config, environments }) {
      const { bundleInputs } = sessionOf(config)
      bundleInputs.resolveId = (id, importer) =>
        environments.client.pluginContainer.resolveId(id, importer)
      bundleInputs.mayServe = (file) => isFileLoadingAllowed(environments.client.config, file)
    },

    buildStart() {
      if (this.environment.mode !== 'build') return
      sessionOf(this.environment.getTopLevelConfig()).bundleInputs.resolveId = (id, importer) =>
        this.resolve(id, importer)
    },

    resolveId: {
      filter: { id: INLINE },
      handler(url) {
        const { bundleInputs, host } = sessionOf(this.environment.getTopLevelConfig())
        const ids = [fileOfFsUrl(url) ?? url, normalizePath(join(host.root, url))]
        return ids.find((id) => bundleInputs.modules.has(id))
      },
    },

    load: {
      filter: { id: INLINE },
      handler(id) {
        const code = sessionOf(this.environment.getTopLevelConfig()).bundleInputs.modules.get(id)
        return code === undefined ? undefined : { code, moduleSideEffects: true }
      },
    },
  }
}
