import fs from 'node:fs'
import { join } from 'node:path'
import { codeToHtml } from 'shiki'
import { expect, test } from 'vitest'
import { repository } from '../../../test/folder.js'
import { node, VITE } from '../../../test/run.js'
import { bare, buildSite, createSite } from '../../../test/site.js'

const fence = (language, code) => `\`\`\`\`${language}\n${code}\n\`\`\`\`\n`
const source = (path) => fs.readFileSync(join(repository, path), 'utf8').trimEnd()

test.each([
  ['ts', source('packages/core/src/markdown/syntax.ts')],
  ['tsx', source('playground/src/components/MoonDial.tsx')],
  ['js', source('starters/docs/layouts/docs.js').replace(/[^\0-\xFF]/g, '')],
  ['js', 'const BLÅ = Écrire(café, /é+/u) // naïve'],
  ['js', "const Жук = '\\0Ж名字'"],
  ['rust', 'const BLÅHAJ: &str = "é";'],
])("%s gets the HTML of Shiki's own engine: %#", async (lang, code) => {
  const theme = 'github-dark'
  const site = await buildSite(
    { ...bare, 'content/a.md': fence(lang, code) },
    { markdown: { highlight: { theme } } },
  )
  expect(site.page('a').trim()).toBe(await codeToHtml(code, { lang, theme, tokenizeTimeLimit: 0 }))
})

test('threads give what one thread does, and the same faults', async () => {
  const blocks = Array.from({ length: 200 }, (_, index) =>
    fence(['js', 'css', 'none'][index % 3], `a { b: ${index} }`),
  )
  const files = { ...bare, 'content/a.md': blocks.join('\n') }
  // Only the built package starts threads.
  const build = async (highlight) => {
    const config = `import pagewright from 'pagewright/vite'
      export default { plugins: [pagewright({ markdown: { highlight: ${highlight} } })] }`
    const site = createSite({ ...files, 'vite.config.js': config })
    return { site, ...(await node(site.root, [VITE, 'build'])) }
  }
  const expected = (await buildSite(files, { markdown: { highlight: true } })).page('a')
  expect((await build('true')).site.page('a')).toBe(expected)
  expect((await build("{ theme: 'no-such' }")).output).toContain('Check the names of its themes')
})
