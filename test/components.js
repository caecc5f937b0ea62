import { FRAMEWORKS, SHARED } from './frameworks.js'
import { bare, createSite } from './site.js'

const { React } = FRAMEWORKS
const OWN = {
  'src/components/Show.jsx': 'export default (props) => <i>{JSON.stringify(props)}</i>',
  'src/components/box/index.jsx': 'export const Box = ({ children }) => <div>{children}</div>',
  'src/components/Title.jsx': 'export default ({ children }) => <b>{children}</b>',
}
/** No browser asks for the dependencies here, and Vite goes on writing them after its server has closed. */
const withoutPrebundling = {
  name: 'without-prebundling',
  configResolved({ environments }) {
    Object.assign(environments.client.optimizeDeps, { include: [], noDiscovery: true })
  },
}

/** A project with a framework and its components, for a browser to visit. */
export const createLiveComponentSite = (files, options, vite, framework = React) =>
  createSite(
    { ...bare, ...SHARED, ...framework.files, ...(framework === React && OWN), ...files },
    { components: 'src/components/**', ...options },
    () => ({ ...vite, plugins: [framework.plugin(), ...(vite?.plugins ?? [])] }),
  )

/** The same, for a test that only reads its pages. */
export function createComponentSite(files, options, vite, framework) {
  const plugins = [withoutPrebundling, ...(vite?.plugins ?? [])]
  return createLiveComponentSite(files, options, { ...vite, plugins }, framework)
}
