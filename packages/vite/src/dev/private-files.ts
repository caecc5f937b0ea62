import fs from 'node:fs'
import { join, relative, resolve } from 'node:path'
import { candidatesFor } from '@pagewright/base/address'
import { statIfPresent } from '@pagewright/base/disk'
import { isInside, toPosix } from '@pagewright/base/paths'
import { languageOf } from '@pagewright/core/parts'
import { fileOfFsUrl, type Site } from '@pagewright/site'
import { normalizePath, type ViteDevServer } from 'vite'
import type { Session } from '../session/session.ts'

/**
 * Vite serves any file below its root. Sources, templates and data are not part of the site, so
 * they are refused, unless the app itself imports them.
 */
export function isPrivate(
  path: string,
  site: Site,
  { generator }: Session,
  server: ViteDevServer,
): boolean {
  if (site.outputs.reserved.has(path.slice(1)) || site.resolver.bundled.has(path)) return false
  const { content, layouts, data } = generator.folders
  const absolute = fileOfFsUrl(path)
  const files = absolute
    ? [resolve(absolute)]
    : candidatesFor(path).map((name) => join(site.host.root, name))

  return files.some((file) => {
    if (!statIfPresent(file)?.isFile()) return false
    // Real paths too, since the system may ignore case.
    const real = fs.realpathSync.native(file)
    const folder = [content, layouts, data].find(
      ({ directory }) =>
        isInside(file, directory) ||
        (statIfPresent(directory) && isInside(real, fs.realpathSync.native(directory))),
    )
    const holdsRecords = [file, real].some((name) => generator.folders.holdsRecords(name))
    if (!folder && !holdsRecords) return false
    const isSource = holdsRecords || folder === data || languageOf(file) !== undefined
    if (
      !isSource &&
      (folder === layouts || site.outputs.get(toPosix(relative(content.directory, file))))
    ) {
      return false
    }

    const modules = [
      ...(server.environments.client.moduleGraph.getModulesByFile(normalizePath(real)) ?? []),
    ]
    return !modules.some((module) =>
      isSource
        ? module.importers.size > 0 && module.type !== 'asset'
        : module.importers.size > 0 || module.transformResult,
    )
  })
}
