import fs from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { repository } from './folder.js'
import { CLI, node, VITE } from './run.js'
import { createSite } from './site.js'

/** The code blocks of a page that stand under a file name, by that name. */
export function examplesOf(page) {
  const blocks = fs
    .readFileSync(join(repository, page), 'utf8')
    .matchAll(/^`([^`\n]+)`:\n\n```\w*\n([^]*?)^```$/gm)
  return Object.fromEntries([...blocks].map((match) => match.slice(1)))
}

/** Builds them as one project, in the way that the page describes. */
export async function buildExamples(page) {
  const files = examplesOf(page)
  const site = createSite({
    'vite.config.js':
      "import pagewright from 'pagewright/vite'\nexport default { plugins: [pagewright()] }",
    ...files,
  })
  const { code, output } = await node(
    site.root,
    files['build.js'] ? ['build.js'] : files['pagewright.json'] ? [CLI] : [VITE, 'build'],
  )
  expect(code, output).toBe(0)
  expect(output).not.toContain('Hint:')
  return site
}
