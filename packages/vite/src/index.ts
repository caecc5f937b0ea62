import { checkOptions, type Options, PagewrightError } from '@pagewright/core/internal'
import type { Plugin } from 'vite'
import { assetsPlugin } from './build/assets.ts'
import { pagesPlugin } from './build/pages.ts'
import { devPlugin } from './dev/plugin.ts'
import { previewPlugin } from './dev/preview.ts'
import { modulesPlugin } from './modules/plugin.ts'
import { forTerminal } from './report.ts'
import { createSessions } from './session.ts'

export type { Entry, Options, PagesApi as Site } from '@pagewright/core/internal'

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
