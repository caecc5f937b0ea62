import { createRedirect } from '../../model/redirect.ts'
import { addPage } from '../../render/create-page.ts'
import type { Site } from '../../render/site.ts'

/** When the first language has a folder, the root still needs a home and the 404 page that hosts look for. */
export function addRootPages(
  site: Pick<Site, 'locales' | 'drafts' | 'outputs' | 'resolver' | 'renderer'>,
): void {
  const { locales, outputs, resolver } = site
  const folder = locales.all[0]?.folder
  if (!folder) return
  if (!outputs.find('/') && outputs.find(`/${folder}`)) {
    const origin = { label: 'the option i18n' }
    outputs.add('index.html', createRedirect('index.html', `/${folder}`, origin, resolver.siteUrl))
  }
  const notFound = outputs.get(`${folder}404.html`)
  if (notFound?.kind === 'page' && !outputs.find('/404.html')) {
    addPage(site, notFound.entry, '404.html', {})
  }
}
