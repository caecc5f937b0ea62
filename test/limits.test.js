import { expect, test } from 'vitest'
import { node, run, VITE } from './run.js'
import { createSite, md } from './site.js'

const isWindows = process.platform === 'win32'
const config = (options = '') => ({
  'vite.config.js': `import pagewright from 'pagewright/vite'\nexport default { cacheDir: 'cache', plugins: [pagewright(${options})] }`,
})

const bomb = Array.from(
  { length: 12 },
  (_, n) => `k${n + 1}: &k${n + 1} [${Array(9).fill(`*k${n}`)}]`,
).join('\n')

test.each([
  ['a huge source', 'content/a.md', Buffer.alloc(11 * 2 ** 20, 'a'), 'limit is 10 MB'],
  ['aliases that multiply', 'content/a.md', md(`k0: &k0 x\n${bomb}`), 'through aliases'],
  ['an alias of itself', 'data/a.yaml', 'a: &a [*a]', '100 levels'],
  ['deep YAML', 'content/a.md', md(`a: ${'['.repeat(1e5)}`), '100 levels'],
  ['deep JSON', 'data/a.json', '['.repeat(1e5) + ']'.repeat(1e5), '100 levels'],
  ['deep TOML', 'data/a.toml', `a = ${'['.repeat(1e5)}`, '100 levels'],
  ['deep quotes', 'content/a.md', `x\n\n${'>'.repeat(1e6)}`, '100 levels'],
  ['deep lists', 'content/a.md', `${'- '.repeat(1e6)}x`, '100 levels'],
])(
  '%s is refused, in 256 MB and 20 seconds of processor time',
  async (_, path, contents, message) => {
    const { root } = createSite({ [path]: contents, 'content/b.njk': '{{ data.a }}', ...config() })
    const args = ['--max-old-space-size=256', VITE, 'build']
    const result = await (isWindows
      ? node(root, args)
      : run('sh', ['-c', 'ulimit -t 20 && exec "$@"', 'sh', process.execPath, ...args], root))
    expect(result).toEqual({
      code: 1,
      output: expect.stringMatching(new RegExp(`${path}[^]*${message}`)),
    })
  },
)
