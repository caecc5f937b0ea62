import type { Feature } from '../contract.ts'
import { addHostFiles } from './host-files.ts'
import { anchorNotFoundPages } from './not-found.ts'

/** What static hosts need: their own files, and a 404 page that works at any address. */
export const hosting: Feature = {
  rules: {},
  start: () => ({
    stepsFor: (site) => ({
      plan() {
        addHostFiles(site)
        if (site.host.base === './') anchorNotFoundPages(site)
      },
    }),
  }),
}
