// Usage: node bench/run.js [peers] [plugin] [dev] [scale] [app] [cached] [--rounds 5] [--chart FILE]
import fs from 'node:fs'
import { cpus } from 'node:os'
import { parseArgs } from 'node:util'
import { chartOf } from './chart.js'
import { GENERATORS, here, layOut } from './generators.js'
import { compareBuilds, median, timeDevServer } from './measure.js'

const POSTS = 4000
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { rounds: { type: 'string', default: '5' }, chart: { type: 'string' } },
})
const rounds = Number(values.rounds)
const ours = (label, settings, count = POSTS) => ({
  ...layOut('pagewright', count, settings),
  label,
})

function printBuilds(sites, turns = rounds) {
  const rows = compareBuilds(sites, turns)
  for (const { label, seconds, megabytes, ratio } of rows) {
    console.log(
      `  ${label.padEnd(36)}${seconds.toFixed(2).padStart(7)} s${ratio.toFixed(2).padStart(7)} x${megabytes ? `${megabytes.toFixed(0).padStart(7)} MB` : ''}`,
    )
  }
  return rows
}

const MEASUREMENTS = {
  peers() {
    const names = ['hugo', 'pagewright', 'metalsmith', 'eleventy', 'astro'].filter(
      (name) => GENERATORS[name].isSupported !== false,
    )
    const rows = printBuilds(names.map((name) => layOut(name, POSTS)))
    if (!names.includes('astro')) {
      console.log(`  ${GENERATORS.astro.label} does not run on this version of Node.`)
    }
    if (values.chart) fs.writeFileSync(values.chart, chartOf(rows, 'Cold build of 4,000 posts'))
  },

  plugin: () =>
    printBuilds([
      layOut('hugo', POSTS),
      ours('Pagewright, one rehype plugin', { env: { MARKDOWN: 'rehype' } }),
    ]),

  async dev() {
    const sites = [layOut('pagewright', POSTS), layOut('hugo', POSTS)]
    const turns = []
    for (let round = 0; round < Math.min(rounds, 3); round++) {
      turns.push([await timeDevServer(sites[0]), await timeDevServer(sites[1])])
    }
    for (const [key, label] of Object.entries({
      first: 'From start to first page',
      body: 'From saving a body to its page',
      title: 'From saving a title to its page',
    })) {
      const [a, b] = [0, 1].map((side) =>
        Math.round(1000 * median(turns.map((turn) => turn[side][key]))),
      )
      console.log(`  ${label.padEnd(36)}${a} ms against Hugo's ${b} ms, ${(a / b).toFixed(2)} x`)
    }
  },

  scale: () =>
    printBuilds([ours('4,000 posts'), ours('40,000 posts', {}, POSTS * 10)], Math.min(rounds, 3)),

  app() {
    const files = {
      'src/main.js':
        "import posts from 'virtual:pagewright/collections/posts'\nglobalThis.posts = posts",
    }
    printBuilds([ours('Plain'), ours('The app imports the collection', { files })])
  },

  cached() {
    const warm = (label, MARKDOWN) => ({ ...ours(label, { env: { MARKDOWN } }), isWarm: true })
    printBuilds([
      ours('Plain'),
      warm('Second build with remark-math', 'math'),
      warm('Second build with highlighting', 'highlight'),
    ])
  },
}

const names = positionals.length > 0 ? positionals : Object.keys(MEASUREMENTS)
const unknown = names.find((name) => !Object.hasOwn(MEASUREMENTS, name))
if (unknown || !(rounds > 0)) {
  throw new Error(`Choose from ${Object.keys(MEASUREMENTS).join(', ')}, with --rounds above 0.`)
}

console.log(`Node ${process.versions.node}, ${cpus().length} x ${cpus()[0].model}`)
for (const name of names) {
  console.log(`\n${name}`)
  try {
    await MEASUREMENTS[name]()
  } finally {
    fs.rmSync(here('.tmp'), { recursive: true, force: true })
  }
}
