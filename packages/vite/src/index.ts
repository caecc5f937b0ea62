import { PagewrightError } from '@pagewright/base/errors'
import { checkOptions, type Options } from '@pagewright/site'
import type { Plugin } from 'vite'
import { assetsPlugin } from './build/assets-plugin.ts'
import { pagesPlugin } from './build/pages-plugin.ts'
import { devPlugin } from './dev/dev-plugin.ts'
import { previewPlugin } from './dev/preview-plugin.ts'
import { forTerminal } from './messages.ts'
import { modulesPlugin } from './modules/modules-plugin.ts'
import { createSessions } from './session.ts'

export type { Entry, Options, PagesApi as Site } from '@pagewright/site'

/** Turns a folder of Markdown and templates into pages, in `vite dev` and in `vite build`. */
export default function pagewright(options: Options = {}): Plugin[] {
  try {
    checkOptions(options)
  } catch (error) {
    throw error instanceof PagewrightError ? forTerminal(error, process.cwd()) : error
  }
  const sessionOf = createSessions(options)
  return [
    modulesPlugin(sessionOf),
    assetsPlugin(sessionOf),
    pagesPlugin(sessionOf),
    devPlugin(options, sessionOf),
    previewPlugin(),
  ]
}
