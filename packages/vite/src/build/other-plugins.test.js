import fs from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { presetWind3 } from 'unocss'
import UnoCSS from 'unocss/vite'
import { compression } from 'vite-plugin-compression2'
import { describe, expect, test } from 'vitest'
import { buildSite, createSite, html } from '../../../../test/site.js'

describe('other plugins', () => {
  test('UnoCSS finds the classes of layouts and Markdown', async () => {
    const site = createSite(
      {
        'layouts/default.njk': html(
          '<main class="mt-7 [&>p]:pl-9">{{ content }}</main>',
          '<script type="module">import "virtual:uno.css"</script>',
        ),
        'content/a.md': '<b class="pb-3">underline</b>',
      },
      {},
      () => ({ plugins: [UnoCSS({ presets: [presetWind3()], configFile: false })] }),
    )
    const { text } = await site.dev()
    await text('/a/')
    await site.build()
    for (const css of [
      await text('/__uno.css?direct'),
      site.page(site.outputs().find((path) => path.endsWith('.css'))),
    ]) {
      expect(['.mt-7', 'pl-9', '.pb-3', '.underline'].map((name) => css.includes(name))).toEqual([
        true,
        true,
        true,
        false,
      ])
    }
  })

  test('vite-plugin-compression2 compresses pages and bodies, and no shell', async () => {
    const site = await buildSite(
      {
        'layouts/default.njk': html(
          '{{ content }}',
          '<script type="module">import p from "virtual:pagewright/pages"; console.log(p)</script>',
        ),
        'content/a.md': 'word '.repeat(500),
      },
      {},
      () => ({ plugins: [compression({ algorithms: ['gzip'] })] }),
    )
    expect(gunzipSync(fs.readFileSync(site.path('dist/a/index.html.gz'))).toString()).toBe(
      site.page('a'),
    )
    expect(site.outputs().join()).toMatch(/bodies\/\w+\.json\.gz/)
    expect(site.outputs().join()).not.toContain('pagewright')
  })
})
