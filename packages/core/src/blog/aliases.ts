import { toList } from '../base/records.ts'
import { locateError } from '../errors/error.ts'
import { decodePath, outputOf } from '../model/address.ts'
import { addOutput, type Site } from '../model/site.ts'
import { createRedirect } from '../pages/redirect.ts'
import { originOf, placeOfField } from '../pipeline/files.ts'
import type { Plugin } from '../pipeline/types.ts'

/** Writes a redirect at each address in an entry's `aliases`. */
export function aliases(site: Site): Plugin {
  return function aliases() {
    for (const entry of site.entries) {
      if (!entry.aliases || !entry.url) continue
      const made = new Set<string>()
      for (const alias of toList<unknown>(entry.aliases)) {
        try {
          const path = outputOf(decodePath(String(alias)))
          if (made.has(path)) continue
          made.add(path)
          addOutput(
            site,
            path,
            createRedirect(site, path, entry.url, { file: originOf(entry)?.file }),
          )
        } catch (error) {
          site.faults.add(locateError(error, placeOfField(entry, 'aliases')))
        }
      }
    }
  }
}
