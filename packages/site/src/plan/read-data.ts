import { displayPath, PagewrightError } from '@pagewright/base/errors'
import { withoutExtension } from '@pagewright/base/paths'
import { copyData, type Data, setOwn } from '@pagewright/base/values'
import type { SiteState } from '../model/state.ts'

export function readData(site: Pick<SiteState, 'host' | 'folders' | 'scope' | 'report'>): void {
  const owners = new Map<string, string>()
  for (const [name, source] of site.folders.data.files) {
    if (!source.isData) continue
    const keys = withoutExtension(name).split('/')
    const rival = keys
      .map((_, index) => owners.get(keys.slice(0, index + 1).join('/')))
      .find(Boolean)
    if (rival) {
      const message = `${displayPath(rival, site.host.root)} gives this part of \`data\` already.`
      site.report.faults.add(
        new PagewrightError('invalid_data', message, {
          file: source.file,
          hint: 'Merge the two, or rename one.',
        }),
      )
      continue
    }
    owners.set(keys.join('/'), source.file)

    let parent = site.scope.data
    for (const key of keys.slice(0, -1)) {
      if (!Object.hasOwn(parent, key)) setOwn(parent, key, {})
      parent = parent[key] as Data
    }
    try {
      const { value, warning } = source.data()
      if (warning) site.report.warnings.push(warning)
      setOwn(parent, keys.at(-1)!, copyData(value))
    } catch (fault) {
      site.report.faults.add(fault)
      // The pages that read it show its fault, and the others are none the worse.
      const get = (): never => {
        throw fault
      }
      Object.defineProperty(parent, keys.at(-1)!, { get, enumerable: true, configurable: true })
    }
  }
}
