import { expect, test } from 'vitest'
import { createComponentSite } from '../../../../../test/components.js'
import { FRAMEWORKS } from '../../../../../test/frameworks.js'
import { html } from '../../../../../test/site.js'

const { React, Preact, Vue, Svelte } = FRAMEWORKS
const layout = { 'layouts/default.njk': html('{{ content }}') }
const META = '<meta name="robots" content="noindex" />'

test.each([
  ['React', React, 'jsx', `export default () => <b>x${META}</b>`],
  ['Preact', Preact, 'jsx', `export default () => <>${META}<b>x</b></>`],
  ['Vue', Vue, 'vue', `<template><b>x<Teleport to="head">${META}</Teleport></b></template>`],
  ['Svelte', Svelte, 'svelte', `<svelte:head>${META}</svelte:head><b>x</b>`],
])('what a %s component means for the head gets there', async (_, framework, extension, code) => {
  const files = { ...layout, [`src/components/Robots.${extension}`]: code }
  const site = createComponentSite({ ...files, 'content/a.md': '<Robots />' }, {}, {}, framework)
  const [head, body] = (await site.build()).page('a').split('</head>')
  expect([head.includes('noindex'), body.includes('noindex')]).toEqual([true, false])
})

test('teleported content is in the page', async () => {
  const site = await createComponentSite(
    {
      ...layout,
      'src/components/Modal.vue': '<template><Teleport to="body"><p>AWAY</p></Teleport></template>',
      'content/a.md': '<Modal />',
    },
    {},
    {},
    Vue,
  ).build()
  expect(site.page('a')).toMatch(/<body>[^]*<p>AWAY<\/p>[^]*<\/body>/)
})

test('the CSS of emotion and styled-components is there without a script', async () => {
  const styled = (from, color) =>
    `import styled from '${from}'\nexport default styled.b\`color: ${color};\``
  const site = await createComponentSite({
    ...layout,
    'src/components/Emotion.jsx': styled('@emotion/styled', 'teal'),
    'src/components/Styled.jsx': styled('styled-components', 'plum'),
    'content/a.md': '<Emotion>x</Emotion> <Styled>y</Styled>',
    'content/b.md': '<Styled>y</Styled>',
  }).build()
  expect(site.page('a')).toMatch(/color:teal/)
  for (const page of ['a', 'b']) expect(site.page(page)).toMatch(/color:plum[^]*<\/head>/)
  expect(site.page('a')).not.toContain('<script')
  expect(site.logged()).toContain('0 warnings')
})
