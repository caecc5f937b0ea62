import { describe, expect, test } from 'vitest'
import { bare, buildSite } from '../../../../test/site.js'

const FILES = {
  ...bare,
  'public/js/plot.js': 'export {}',
  'src/sound.js': 'console.log("SOUND")',
  'src/needs-host.js': 'import "./sound.js"\nimport "/served/elsewhere.js"',
}

describe.each(['template', 'noscript'])('a module script in <%s>', (element) => {
  const page = (script) => `<${element}>${script}</${element}>`

  test.each([
    'import "/js/plot.js"',
    'import "/served/elsewhere.js"',
    'import { html } from "from-an-import-map"',
    'export * from "/served/elsewhere.js"',
    'await import("/served/elsewhere.js")',
    'import "/src/needs-host.js"',
    'start(@@FILLED_IN_LATER@@)',
  ])('stays as written if Vite cannot bundle it: %s', async (code) => {
    const html = page(`<script type="module">${code}</script>`)
    const site = await buildSite({ ...FILES, 'content/index.njk': html })
    expect(site.page('index.html')).toBe(html)
  })

  test('builds if its src is only on the host, or imports what is', async () => {
    const site = await buildSite({
      ...FILES,
      'content/a.njk': page('<script type="module" src="/served/elsewhere.js"></script>'),
      'content/b.njk': page('<script type="module" src="/src/needs-host.js"></script>'),
    })
    expect(site.page('a')).toContain('src="/served/elsewhere.js"')
    expect(site.page(/src="\/([^"]+)"/.exec(site.page('b'))[1])).toBe(FILES['src/needs-host.js'])
  })

  test('is bundled if it can be', async () => {
    const script = '<script type="module">import "/src/sound.js"</script>'
    const site = await buildSite({ ...FILES, 'content/index.njk': page(script) })
    expect(site.page(/src="\/([^"]+)"/.exec(site.page('index.html'))[1])).toContain('SOUND')
  })
})
