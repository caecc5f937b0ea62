import { outputOf } from '@pagewright/base/address'
import { locateError, PagewrightError } from '@pagewright/base/errors'
import { conflict, type File, placeOfField } from '@pagewright/core/parts'
import type { SiteState } from '../model/state.ts'

// https://learn.microsoft.com/windows/win32/fileio/naming-a-file#naming-conventions
const NOT_ON_WINDOWS =
  /[<>:"|?*]|[. ](?:\/|$)|(?:^|\/)(?:con|prn|aux|nul|com[1-9]|lpt[1-9])(?:[./]|$)/i

/**
 * Finds outputs that cannot both be written, on this system or on one that ignores case, and any
 * that a plugin has put outside the output folder.
 */
export function checkOutputs(site: Pick<SiteState, 'host' | 'outputs' | 'report'>): void {
  const { root } = site.host
  const taken = new Map<string, File | string>()
  const folders = new Map<string, File | string>()
  const take = (path: string, owner: File | string): void => {
    taken.set(path, owner)
    for (
      let folder = parentOf(path);
      folder !== '' && !folders.has(folder);
      folder = parentOf(folder)
    ) {
      folders.set(folder, owner)
    }
  }
  const parentFile = (path: string): File | string | undefined => {
    const folder = parentOf(path)
    return folder === '' || folders.has(folder)
      ? undefined
      : (taken.get(folder) ?? parentFile(folder))
  }
  for (const [path, file] of site.outputs.reserved) take(path.toLowerCase(), file)

  for (const [path, output] of site.outputs.files) {
    const file = output.fields
    try {
      const name = (/^\/|\.\/|\\|:|\/\//.test(path) ? outputOf(path, true) : path).toLowerCase()
      const rival = taken.get(name)
      const obstacle = folders.get(name) ?? parentFile(name)
      if (rival) {
        const isExact = site.outputs.reserved.has(path)
        throw conflict(
          path,
          rival,
          file,
          root,
          isExact ? undefined : 'differ only in case, so many systems write both to',
        )
      }
      if (obstacle) {
        throw conflict(path, obstacle, file, root, 'need a file and a folder of the same name, at')
      }
      take(name, file)
      if (NOT_ON_WINDOWS.test(path)) {
        const problem = windowsProblem(path, file)
        if (process.platform === 'win32') throw problem
        site.report.warnings.push(problem)
      }
    } catch (error) {
      site.report.faults.add(locateError(error, { file: output.origin.file }))
      const fault = site.report.faults.all.at(-1)
      if (fault && output.kind === 'page') site.report.misplaced.set(output, fault)
    }
  }
}

function windowsProblem(path: string, file: File): PagewrightError {
  const part = path.split('/').find((name) => NOT_ON_WINDOWS.test(name))
  return new PagewrightError(
    'invalid_address',
    `Windows cannot hold a file or folder called "${part}", as in ${path}.`,
    {
      ...placeOfField(file, file.permalink === undefined ? 'slug' : 'permalink'),
      hint: 'Give it an address without < > : " | ? *, a last dot or space, or a name such as aux, con or nul.',
    },
  )
}

function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')))
}
