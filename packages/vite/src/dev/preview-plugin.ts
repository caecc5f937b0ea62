import fs from 'node:fs'
import { join } from 'node:path'
import { statIfPresent } from '@pagewright/base/disk'
import type { Plugin } from 'vite'
import { outDirOf } from '../create-host.ts'
import { isLeftToVite, redirectToSlash, requestedPath, send } from './http.ts'

/** Makes `vite preview` answer as a static host would. */
export function previewPlugin(): Plugin {
  return {
    name: 'pagewright:preview',
    configurePreviewServer({ config, middlewares }) {
      const outDir = outDirOf(config)
      middlewares.use((request, response, next) => {
        const path = requestedPath(request, config)
        if (!path || path.endsWith('/') || !statIfPresent(join(outDir, path, 'index.html'))) {
          return next()
        }
        redirectToSlash(request, response)
      })
      return () => {
        middlewares.use((request, response, next) => {
          const path = requestedPath(request, config)
          if (!path || isLeftToVite(path, outDir, config)) return next()
          const page = join(outDir, '404.html')
          send(
            request,
            response,
            404,
            '404.html',
            fs.existsSync(page) ? fs.readFileSync(page) : 'Not found',
          )
        })
      }
    },
  }
}
