import { describe, expect, test } from 'vitest'
import { bare, buildSite } from '../../../../test/site.js'

describe('scripts, styles and assets', () => {
  test('are not looked for in comments, code, scripts or inert elements', async () => {
    const tag = '<script type="module" src="/gone.js"></script>'
    const body = `<!-- ${tag} --><textarea>${tag}</textarea><script>'<a href="/gone/">'</script><img vite-ignore src="/gone.png">`
    const site = await buildSite(
      {
        ...bare,
        'content/a.md': `\`${tag}\`\n\n${body}\n\n<noscript><link rel="stylesheet" href="/src/no.css"></noscript>`,
        'src/no.css': 'a{}',
      },
      { links: { check: 'error' } },
      { base: '/sub/' },
    )
    expect(site.page('a')).toContain(body.replace('vite-ignore', ''))
    expect(site.page('a')).toMatch(
      /<noscript><link rel="stylesheet" href="\/sub\/assets\/no-[\w-]+\.css"><\/noscript>/,
    )
  })
})
