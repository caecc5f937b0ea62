import { pathToFileURL } from 'node:url'

/** The default export of `virtual:pagewright/NAME`, as an SSR build of the site has it. */
export async function importFrom(site, name) {
  const file = `${name.replace(/\W/g, '-')}.js`
  site.write(file, `export { default } from 'virtual:pagewright/${name}'`)
  await site.build({ build: { ssr: file, outDir: 'ssr' } })
  return (await import(pathToFileURL(site.path('ssr', file)))).default
}
