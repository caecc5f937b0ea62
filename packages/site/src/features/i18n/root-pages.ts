import { createRedirect } from '../../model/redirect.ts'
import type { Site } from '../../render/site.ts'

/** When the first language has a folder, the root still needs a home and the 404 page that hosts look for. */
export function addRootPages({
  locales,
  outputs,
  resolver,
}: Pick<Site, 'locales' | 'outputs' | 'resolver'>): void {
  const folder = locales.all[0]?.folder
  if (!folder) return
  if (!outputs.find('/') && outputs.find(`/${folder}`)) {
    const origin = { label: 'the option i18n' }
    outputs.add('index.html', createRedirect('index.html', `/${folder}`, origin, resolver.siteUrl))
  }
  const notFound = outputs.get(`${folder}404.html`)
  if (notFound && !outputs.find('/404.html')) outputs.add('404.html', notFound)
}
