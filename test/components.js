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

export const createComponentSite = (files, options, vite, framework = React) =>
  createSite(
    { ...bare, ...SHARED, ...framework.files, ...(framework === React && OWN), ...files },
    { components: 'src/components/**', ...options },
    () => ({
      ...vite,
      plugins: [framework.plugin(), withoutPrebundling, ...(vite?.plugins ?? [])],
    }),
  )
