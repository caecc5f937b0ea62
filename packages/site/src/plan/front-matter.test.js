import { describe, expect, test } from 'vitest'
import { bare, buildSite, createSite, failureOf, html, md } from '../../../../test/site.js'

describe('frontMatter', () => {
  const titled = { 'layouts/default.njk': '{{ title }}|{{ content }}' }
  const pairs = (text) =>
    Object.fromEntries(
      text
        .trim()
        .split('\n')
        .map((line) => line.split(' is ')),
    )

  test.each([
    [{ delimiters: '~~~' }, '~~~\ntitle: A\n~~~\nx'],
    [{ delimiters: '~~~' }, '~~~toml\ntitle = "A"\n~~~\nx'],
    [{ delimiters: '~~~' }, '---\ntitle: A\n---\nx'],
    [{ delimiters: ['<!--', '-->'] }, '<!--\r\ntitle: A\r\n-->\r\nx'],
    [{ language: 'toml' }, '---\ntitle = "A"\n---\nx'],
    [{ engines: { pairs } }, '---pairs\ntitle is A\n---\nx'],
    [{ engines: { yaml: { parse: pairs } } }, '---\ntitle is A\n---\nx'],
    [{ engines: { toml: pairs } }, '+++\ntitle is A\n+++\nx'],
  ])('%j reads %j', async (frontMatter, text) => {
    const site = await buildSite({ ...titled, 'content/a.md': text }, { frontMatter })
    expect(site.page('a')).toBe('A|<p>x</p>\n')
  })

  test.each([
    ['~~~\ntitle: A\n\nText', /a\.md:1.*never closed/],
    ['~~~\na: 1\nb: c: d\n~~~\n', /a\.md:3.*Invalid YAML/],
    ['~~~\nwords\n~~~\n', /a\.md:1.*not a set of keys/],
    ['---js\n{ a: process.exit(1) }\n---\n', /a\.md:1.*never run/],
  ])('%j is an error at its line', async (text, message) => {
    expect(
      await failureOf({ 'content/a.md': text }, { frontMatter: { delimiters: '~~~' } }),
    ).toMatch(message)
  })

  test('a block of code between the same fences is the body', async () => {
    const site = await buildSite(
      { ...bare, 'content/a.md': '~~~js\nrun()\n~~~\n' },
      { frontMatter: { delimiters: '~~~' } },
    )
    expect(site.page('a')).toContain('<code class="language-js">run()')
  })

  test('`excerpt` sets that field, follows edits, and leaves the body whole', async () => {
    const site = createSite(
      {
        'layouts/default.njk': html('[{{ excerpt }}]{{ content }}'),
        'content/a.md': '+++\na = 1\n+++\nOne\n\nTwo\n<!-- cut -->\nThree',
        'content/b.md': md('excerpt: Own', 'One\n<!-- cut -->'),
      },
      { frontMatter: { excerpt: true, excerpt_separator: '<!-- cut -->' } },
    )
    const { text } = await site.dev()
    expect(await text('/a/')).toMatch(/\[One\n\nTwo\]<p>One[^]*Three/)
    expect(await text('/b/')).toContain('[Own]')
    site.write('content/a.md', '+++\na = 1\n+++\nNew\n<!-- cut -->')
    await expect.poll(() => text('/a/')).toContain('[New]')
  })
})
