import type Default from './index.js' with { 'resolution-mode': 'import' }

type Module = typeof import('./index.js', { with: { 'resolution-mode': 'import' } })

declare const Pagewright: Module['default'] & Omit<Module, 'default'>
type Pagewright = Default
declare namespace Pagewright {
  type Pipeline = Default
  type Plugin = Default.Plugin
  type File<Fields extends object = {}> = Default.File<Fields>
  type Files = Default.Files
  type DoneCallback = Default.DoneCallback
  type Callback = Default.Callback
  type Ignore = Default.Ignore
  type Debugger = Default.Debugger
  type MatterOptions = Default.MatterOptions
}
export = Pagewright
