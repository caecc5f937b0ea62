import fs from 'node:fs'
import { dirname, join } from 'node:path'
import { writeFailure } from '@pagewright/base/disk'
import { PagewrightError } from '@pagewright/base/errors'
import { addPlugin, IMPORT_LINE } from './edit-config.ts'
import { starterFiles } from './starter.ts'

/** In the order that Vite looks for them. */
const CONFIG_NAMES = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map(
  (extension) => `vite.config.${extension}`,
)
const CALL = "pagewright({ collections: { posts: { pattern: 'posts/*.md', reverse: true } } })"

/** Adds the plugin and a first post to a Vite project. It overwrites nothing. */
export async function init(root: string): Promise<void> {
  const exists = (path: string): boolean => fs.existsSync(join(root, path))
  const read = (path: string): string => fs.readFileSync(join(root, path), 'utf8')
  const write = (path: string, text: string, verb = 'Created'): void => {
    try {
      fs.mkdirSync(dirname(join(root, path)), { recursive: true })
      fs.writeFileSync(join(root, path), text)
    } catch (cause) {
      throw writeFailure(join(root, path), cause)
    }
    console.log(`${verb} ${path}`)
  }

  const config = CONFIG_NAMES.find(exists)
  if (!config && !exists('package.json')) {
    throw new PagewrightError('invalid_config', 'There is no Vite project in this folder.', {
      hint: 'Run it beside package.json, or start with `npm create vite`.',
    })
  }
  const wasSetUp =
    config !== undefined && /^(?!\s*\/\/).*['"]pagewright\/vite['"]/m.test(read(config))
  if (wasSetUp) console.log(`${config} uses Pagewright already.`)
  else if (!config) {
    const isModule = /"type"\s*:\s*"module"/.test(read('package.json'))
    const name = `vite.config.${isModule ? '' : 'm'}${exists('tsconfig.json') ? 'ts' : 'js'}`
    write(
      name,
      `${IMPORT_LINE}\nimport { defineConfig } from 'vite'\n\nexport default defineConfig({\n  plugins: [${CALL}],\n})\n`,
    )
  } else {
    const edited = await addPlugin(read(config), config, CALL)
    if (edited) write(config, edited, 'Added the plugin to')
    else {
      console.log(
        `Cannot edit ${config} safely. Add these to it:\n\n  ${IMPORT_LINE}\n\n  plugins: [${CALL}]\n`,
      )
    }
  }

  // A second run should not bring back a starter post that was deleted.
  const hasContent = exists('content') && fs.readdirSync(join(root, 'content')).length > 0
  if (wasSetUp && hasContent) return
  for (const [path, text] of Object.entries(starterFiles(new Date().toISOString().slice(0, 10)))) {
    const rivals = ['.md', '.njk', '.html', '.ejs', '/index.md', '/index.njk'].map((ending) =>
      path.replace(/\.\w+$/, ending),
    )
    const kept = rivals.find(exists)
    if (kept) console.log(`Kept ${kept}`)
    else write(path, text)
  }

  const tsconfig = ['tsconfig.app.json', 'tsconfig.json'].find(exists)
  if (tsconfig && /"include"/.test(read(tsconfig)) && !read(tsconfig).includes('pagewright-env')) {
    console.log(`\nFor typed collections, add "pagewright-env.d.ts" to "include" in ${tsconfig}.`)
  }
  console.log('\nStart Vite, and open /blog/.')
}
