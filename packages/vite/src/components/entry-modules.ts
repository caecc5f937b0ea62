import fs from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { extensionOf } from '@pagewright/base/paths'
import type { Component } from '@pagewright/site'
import { normalizePath } from 'vite'
import { COMPONENT_PREFIX } from '../session/session-components.ts'

export const LOADER_ID = `${COMPONENT_PREFIX}loader`

export type Framework = 'react' | 'preact' | 'vue' | 'svelte'

/** The packages that each framework's adapter imports in the browser. */
export const RUNTIMES: Record<Framework, string[]> = {
  react: ['react', 'react-dom/client'],
  preact: ['preact'],
  vue: ['vue'],
  svelte: ['svelte'],
}

const PLUGINS: [Framework, RegExp][] = [
  ['react', /^vite:react/],
  ['preact', /^(?:vite:)?preact/],
  ['vue', /^vite:vue/],
  ['svelte', /^vite-plugin-svelte/],
]

/** By the file's type, then by what it imports, and last by the project's plugins. */
export function frameworkOf(file: string, plugins: readonly { name: string }[]): Framework {
  const extension = extensionOf(file)
  if (extension === 'vue' || extension === 'svelte') return extension
  const present = PLUGINS.filter(([, name]) =>
    plugins.some((plugin) => name.test(plugin.name)),
  ).map(([framework]) => framework)
  const text = fs.readFileSync(file, 'utf8')
  const named = /(?:from\s*['"]|@jsxImportSource\s+)(preact|vue)\b(?!-)|\.(vue|svelte)['"]/.exec(
    text,
  )
  if (named) return (named[1] ?? named[2]) as Framework
  const hasJsx = (framework: Framework): boolean =>
    framework.endsWith('react') ||
    (framework === 'vue' && plugins.some(({ name }) => name === 'vite:vue-jsx'))
  return (extension.endsWith('x') ? present.find(hasJsx) : present[0]) ?? 'react'
}

/** A file that the package has built for Vite or the browser. */
export function shippedFile(name: string): string {
  return join(
    dirname(createRequire(import.meta.url).resolve('pagewright/package.json')),
    'dist',
    name,
  )
}

export function entryId(side: 'server' | 'client', name: string): string {
  return `${COMPONENT_PREFIX}${side}/${name}`
}

/** The module that joins a component to its framework's adapter. */
function entryCode(
  side: 'server' | 'client',
  { name, file }: Component,
  framework: Framework,
): string {
  const action = side === 'server' ? 'render' : 'mount'
  return `import * as exported from ${JSON.stringify(normalizePath(file))}
import { ${action} } from '${COMPONENT_PREFIX}adapters/${framework}-${side}'
const component = Reflect.get(exported, '${name}') ?? Reflect.get(exported, 'default')
if (!component) throw new Error('The file has no export "${name}" and no default export.')
export default (...values) => ${action}(component, ...values)`
}

/** The code of the loader, of an adapter, or of a component's entry. */
export function componentModule(
  id: string,
  known: Map<string, Component>,
  plugins: readonly { name: string }[],
): string | undefined {
  const [, kind, name = ''] = /:(\w+)(?:\/([\w-]+))?$/.exec(id) ?? []
  const read = (file: string): string => fs.readFileSync(shippedFile(file), 'utf8')
  if (kind === 'loader') return read('islands.js').replace('import(', 'import(/* @vite-ignore */')
  if (kind === 'adapters') return read(`adapters/${name}.js`)
  const component = known.get(name)
  return (
    component &&
    entryCode(kind === 'server' ? kind : 'client', component, frameworkOf(component.file, plugins))
  )
}
