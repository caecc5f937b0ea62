// Records a release for releases.test.js: its playground, its docs' examples, and what it wrote
// for them. Clone the release, run `npm ci` there, then: node test/record-release.js CLONE
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import fs from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, extname, join, resolve } from 'node:path'
import { dump } from 'js-yaml'
import { commandWithoutVite, examplesOf, PLAIN_CONFIG } from './docs.js'
import { BINARIES, readOutputs, RELEASES } from './releases.js'
import { node } from './run.js'

if (!process.argv[2]) throw new Error('Usage: node test/record-release.js CLONE')
const clone = resolve(process.argv[2])
const git = (...args) => execFileSync('git', args, { cwd: clone, encoding: 'utf8' }).trim()
const tracked = (...patterns) => git('ls-files', ...patterns).split('\n')
const release = git('rev-parse', '--short=7', 'HEAD')

function write(path, contents) {
  fs.mkdirSync(dirname(path), { recursive: true })
  fs.writeFileSync(path, contents)
}

async function outputsOf(files) {
  const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'release-')))
  try {
    // The site finds the release's packages above it, and keeps its caches to itself.
    fs.symlinkSync(join(clone, 'node_modules'), join(scratch, 'node_modules'), 'junction')
    const root = join(scratch, 'site')
    fs.mkdirSync(join(root, 'node_modules'), { recursive: true })
    for (const [path, contents] of Object.entries(files)) write(join(root, path), contents)
    const byVite = [join(clone, 'node_modules/vite/bin/vite.js'), 'build']
    const command = commandWithoutVite(files, join(clone, 'dist/cli.js')) ?? byVite
    const { code, output } = await node(root, command)
    if (code !== 0) throw new Error(output)
    return readOutputs(root)
  } finally {
    fs.rmSync(scratch, { recursive: true })
  }
}

function store(path, contents) {
  if (!contents.includes('\0')) return String(contents)
  const binary = createHash('sha256').update(contents).digest('hex').slice(0, 12) + extname(path)
  write(join(BINARIES, binary), contents)
  return { binary }
}

async function record(name, sources) {
  const outputs = await outputsOf(sources)
  const files = Object.fromEntries(
    Object.entries(sources).map(([path, contents]) => [path, store(path, contents)]),
  )
  write(join(RELEASES, release, `${name}.yaml`), dump({ files, outputs }, { lineWidth: -1 }))
  console.log(`${release}/${name}: ${Object.keys(outputs).length} outputs`)
}

const playground = tracked('playground').map((path) => [
  path.slice('playground/'.length),
  fs.readFileSync(join(clone, path)),
])
await record('playground', Object.fromEntries(playground))

for (const page of tracked('README.md', 'docs/*.md')) {
  const examples = examplesOf(join(clone, page))
  if (Object.keys(examples).length === 0) continue
  const files = { 'package.json': '{ "type": "module" }', ...PLAIN_CONFIG, ...examples }
  await record(basename(page, '.md'), files)
}
