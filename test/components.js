import { FRAMEWORKS, SHARED } from './frameworks.js'
import { bare, createSite } from './site.js'

const { React } = FRAMEWORKS
const OWN = {
  'src/components/Show.jsx': 'export default (props) => <i>{JSON.stringify(props)}</i>',
  'src/components/box/index.jsx': 'export const Box = ({ children }) => <div>{children}</div>',
  'src/components/Title.jsx': 'export default ({ children }) => <b>{children}</b>',
}
export const createComponentSite = (files, options, vite, framework = React) =>
  createSite(
    { ...bare, ...SHARED, ...framework.files, ...(framework === React && OWN), ...files },
    { components: 'src/components/**', ...options },
    () => ({ ...vite, plugins: [framework.plugin(), ...(vite?.plugins ?? [])] }),
  )
