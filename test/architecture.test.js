import fs from 'node:fs'
import { join, posix, sep } from 'node:path'
import * as core from 'pagewright'
import * as vite from 'pagewright/vite'
import { expect, test } from 'vitest'
import { repository } from './folder.js'

/** From the bottom up, as in docs/architecture.md. A folder imports only those before it. */
const LAYERS =
  'base errors source html pipeline markdown templates model steps links pages scripts blog site'.split(
    ' ',
  )

function importsOf(workspace) {
  const root = join(repository, 'packages', workspace, 'src')
  return fs
    .readdirSync(root, { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) =>
      [...fs.readFileSync(join(root, path), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)].map(
        (match) => ({ from: path.replaceAll(sep, '/'), to: match[1] }),
      ),
    )
}

test("the core's imports point one way, and never at Vite", () => {
  const layerOf = (path) =>
    path.includes('/') ? LAYERS.indexOf(path.split('/')[0]) : LAYERS.length
  const wrong = importsOf('core').filter(({ from, to }) =>
    to.startsWith('.')
      ? layerOf(posix.join(posix.dirname(from), to)) > layerOf(from) || layerOf(from) < 0
      : /vite/.test(to),
  )
  expect(wrong).toEqual([])
})

test('the other workspaces use the core only by its entries', () => {
  expect(
    [...importsOf('vite'), ...importsOf('cli')].filter(({ to }) => to.includes('core/src')),
  ).toEqual([])
})

test('the exports are these, and each is a promise', () => {
  expect(Object.keys(core).sort()).toEqual(
    'PagewrightError collections default defaultValues drafts inPlace layouts markdown permalinks'.split(
      ' ',
    ),
  )
  expect(Object.keys(vite)).toEqual(['default'])
})
