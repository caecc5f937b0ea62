import { execFileSync } from 'node:child_process'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, onTestFinished, test, vi } from 'vitest'
import { bare, createSite, md } from '../../../../../test/site.js'

const files = {
  ...bare,
  'content/index.njk':
    '{% for p in collections.all %}{{ p.name }}={{ p.updated | date }};{% endfor %}',
  'content/crème brûlée.md': 'One',
  'content/a/edited.md': 'One',
  'content/own.md': md('updated: 2020-05-05'),
}
const options = {
  lastUpdated: true,
  collections: { all: { pattern: '**/*.md', sortBy: 'updated' } },
}

function git(cwd, ...words) {
  const user = ['user.name=A', 'user.email=a@example.com', 'commit.gpgsign=false']
  execFileSync('git', [...user.flatMap((pair) => ['-c', pair]), ...words], { cwd, stdio: 'ignore' })
}

function createRepository() {
  const site = createSite(files, options)
  git(site.root, 'init')
  for (const day of ['2023-04-05', '2024-06-07']) {
    site.write('content/a/edited.md', day)
    git(site.root, 'add', '.')
    git(site.root, 'commit', '-m', 'Edit', `--date=${day}T12:00:00Z`)
  }
  return site
}

test('gives the day of the last commit, in time for sorting, unless front matter has one', async () => {
  const site = createRepository()
  site.write('content/new.md', 'Not committed')
  await site.build()
  expect(site.page('index.html')).toBe(
    'own=2020-05-05;crème brûlée=2023-04-05;a/edited=2024-06-07;new=;',
  )
  expect(site.logged()).not.toContain('lastUpdated')
})

test('a shallow clone gives a warning and no dates', async () => {
  const site = createRepository()
  git(site.root, 'clone', '--depth=1', pathToFileURL(site.root).href, 'clone')
  await site.build({ root: join(site.root, 'clone') })
  expect(site.read('clone/dist/index.html')).toBe('own=2020-05-05;a/edited=;crème brûlée=;')
  expect(site.logged()).toMatch(/the clone is shallow[^]*--unshallow/)
})

test('no repository is a warning unless that is optional, and a new one is none', async () => {
  const site = createSite(files, options)
  // The folders of tests lie in this project's own repository.
  vi.stubEnv('GIT_CEILING_DIRECTORIES', dirname(site.root))
  onTestFinished(() => vi.unstubAllEnvs())
  await site.build()
  expect(site.logged()).toContain('lastUpdated gives no dates, since git failed')
  const optional = createSite(files, { ...options, lastUpdated: { optional: true } })
  const fresh = createSite(files, options)
  git(fresh.root, 'init')
  for (const quiet of [optional, fresh]) {
    expect((await quiet.build()).logged()).not.toContain('lastUpdated')
  }
})
