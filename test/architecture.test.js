import fs from 'node:fs'
import { join, posix, sep } from 'node:path'
import * as core from 'pagewright'
import * as vite from 'pagewright/vite'
import { expect, test } from 'vitest'
import { repository } from './folder.js'

/** From the bottom up, as in docs/architecture.md. */
const WORKSPACES = ['base', 'core', 'site', 'vite', 'cli']

const sources = WORKSPACES.flatMap((workspace) =>
  fs
    .readdirSync(join(repository, 'packages', workspace, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => {
      const path = `${workspace}/src/${name.replaceAll(sep, '/')}`
      return { workspace, path, text: fs.readFileSync(join(repository, 'packages', path), 'utf8') }
    }),
)
/** Imports of types count too. */
const imports = sources.flatMap(({ workspace, path, text }) =>
  [...text.matchAll(/(?:^(?:import|export|\}) .*?from |\bimport\()'([^']+)'/gm)].map(
    ([, name]) => ({
      workspace,
      from: path,
      name,
      to: name.startsWith('.') && posix.join(posix.dirname(path), name),
    }),
  ),
)

/** The first circle in a list of `[from, to]`, or nothing. */
function findCircle(edges) {
  const cleared = new Set()
  function visit(node, trail) {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node]
    if (cleared.has(node)) return undefined
    for (const [from, to] of edges) {
      const circle = from === node && to !== node && visit(to, [...trail, node])
      if (circle) return circle
    }
    cleared.add(node)
    return undefined
  }
  return edges.map(([from]) => visit(from, [])).find(Boolean)
}

const repeated = (names) => [...new Set(names.filter((name, at) => names.indexOf(name) !== at))]

test('a workspace uses only those below it, by their entries, and only the top two know Vite', () => {
  const wrong = imports.filter(({ workspace, name, to }) => {
    const rank = WORKSPACES.indexOf(workspace)
    if (to) return !to.startsWith(`${workspace}/`)
    if (name === 'vite') return rank < WORKSPACES.indexOf('vite')
    return WORKSPACES.indexOf(/^@pagewright\/(\w+)/.exec(name)?.[1]) >= rank
  })
  expect(wrong).toEqual([])
})

test.each([
  ['files', (path) => path],
  ['folders', (path) => path.split('/', 3).join('/')],
])('no %s import each other in a circle', (_, nodeOf) => {
  const edges = imports.filter(({ to }) => to).map(({ from, to }) => [nodeOf(from), nodeOf(to)])
  expect(findCircle(edges)).toBeUndefined()
  expect(findCircle([...edges, edges.find(([a, b]) => a !== b).toReversed()])).toBeDefined()
})

test("only the list of features reaches into a feature's folder", () => {
  const featureOf = (path) => /^site\/src\/features\/([^/]+)\//.exec(path)?.[1]
  const outside = imports.filter(
    ({ from, to }) => to && featureOf(to) && featureOf(to) !== featureOf(from),
  )
  // The entry passes on types that users name.
  expect(new Set(outside.map(({ from }) => from))).toEqual(
    new Set(['site/src/features/list.ts', 'site/src/index.ts']),
  )
})

test('a name means one thing', () => {
  const files = sources.map(({ path }) => posix.basename(path))
  expect(repeated(files).sort()).toEqual(['feature.ts', 'index.ts'])
  const declared = sources.flatMap(({ text }) => [
    ...new Set(
      text.match(/(?<=^(?:export )?(?:async )?(?:function\*?|class|interface|type) )\w+/gm),
    ),
  ])
  expect(repeated(declared)).toEqual([])
})

test('what a workspace offers the next fits on a screen', () => {
  const entries = sources.filter(({ path }) => /\/(?:index|parts)\.ts$/.test(path))
  expect(
    entries.filter(({ text }) => text.split('\n').length > 45).map(({ path }) => path),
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
