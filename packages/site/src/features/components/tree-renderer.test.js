import sharp from 'sharp'
import { describe, expect, test } from 'vitest'
import { createComponentSite } from '../../../../../test/components.js'
import { FRAMEWORKS } from '../../../../../test/frameworks.js'
import { md } from '../../../../../test/site.js'

const { Preact, Vue } = FRAMEWORKS
const text = (page) => page.replaceAll('&quot;', '"').replaceAll('\n', '')
const scriptsOf = (site) =>
  site
    .outputs()
    .filter((path) => path.endsWith('.js'))
    .map(site.page)
    .join()

const PARTS = {
  'src/components/parts.jsx': `import { Children } from 'react'
    import { Slot } from 'radix-ui'
    export const Steps = ({ children }) =>
      <p>{Children.toArray(children).map((child) => child.props.title).join('+')}</p>
    export const Step = () => null
    export const Button = ({ children }) => <Slot.Root className="button">{children}</Slot.Root>
    export const Panel = ({ title, children }) => <section><h2>{title}</h2>{children}</section>`,
}

test('nested tags are one tree', async () => {
  const SAMPLES = {
    '<Steps>\n  <Step title="a" />\n  <Step title="b" />\n</Steps>': '<p>a+b</p>',
    '<Steps>\n\n<Step title="a" />\n\n<Step title="b" />\n\n</Steps>': '<p>a+b</p>',
    '<Button><a href="other.md" class="own">go</a></Button>':
      '<p><a href="/other/" class="button own">go</a></p>',
    '<Panel><b slot="title">T</b>body</Panel>': '<section><h2><b>T</b></h2>body</section>',
    '<Panel><template #title>T</template>body</Panel>': '<section><h2>T</h2>body</section>',
    '<Show class="a" />': '<i>{"className":"a"}</i>',
    '<Box>\n\nText and <Box /> more\n\n</Box>':
      '<div><p>Text and </p><div></div><p> more</p></div>',
    '<Show\n  a="1"\n>\n</Show>': '<p><i>{"a":"1"}</i></p>',
  }
  const pages = Object.keys(SAMPLES).map((sample, index) => [`content/${index}.md`, sample])
  const site = await createComponentSite({ ...PARTS, ...Object.fromEntries(pages) }).build()
  expect(pages.map((_, index) => text(site.page(String(index))))).toEqual(Object.values(SAMPLES))
  expect(site.logged()).toContain('0 warnings')
})

test('a value that a template puts in a prop stays text', async () => {
  const title = 'a *b* `c` <d> & "e"\n\n# f'
  const site = await createComponentSite({
    'src/components/Echo.jsx': 'export default ({ a, b }) => <i>{btoa(a + b.title)}</i>',
    'content/a.md': md(
      `templates: true\ntitle: ${JSON.stringify(title)}`,
      `<Echo a="{{ title }}" :b='{{ { title: title } | json }}' />`,
    ),
  }).build()
  expect(site.page('a')).toContain(`<i>${btoa(title + title)}</i>`)
})

test('tags that nest too deeply are a fault with a place', async () => {
  const site = createComponentSite({
    'content/a.md': '<Box>'.repeat(5000) + '</Box>'.repeat(5000),
  })
  expect(await site.failure()).toMatch(/a\.md:1.*levels deep/)
})

describe('in an island', () => {
  test('a tag from another file stays out of the bundle', async () => {
    const site = await createComponentSite({
      ...PARTS,
      'src/components/Disk.jsx': `import fs from 'node:fs'
        export default () => <u>{fs.existsSync('.') && 'FROM_DISK'}</u>`,
      'content/a.md': '<Panel client:load><Step /><Disk /></Panel>',
    }).build()
    expect(site.page('a')).toContain('<u>FROM_DISK</u>')
    expect(scriptsOf(site)).toContain('section')
    expect(scriptsOf(site)).not.toContain('FROM_DISK')
  })

  test('a static tag that misses a context is told what to write', async () => {
    const site = createComponentSite({
      'src/components/Needy.jsx': 'export default () => { throw new Error("no context") }',
      'content/a.md': '<Box client:idle><Needy /></Box>',
    })
    expect(await site.failure()).toContain('write <Needy client:idle>')
  })

  test('`images` leaves the markup that will be hydrated alone', async () => {
    const site = await createComponentSite(
      {
        'public/a.png': await sharp({
          create: { width: 9, height: 9, channels: 3, background: 'red' },
        })
          .png()
          .toBuffer(),
        'src/components/Photo.jsx': 'export default () => <img src="/a.png" alt="" />',
        'content/a.md': '<Photo client:load />\n\n![](/a.png)',
      },
      { images: true },
    ).build()
    const [inIsland, inText] = site.page('a').match(/<img[^>]*>/g)
    expect([inIsland, inText]).toEqual([
      '<img src="/a.png" alt=""/>',
      expect.stringContaining('width="9"'),
    ])
  })
})

test('generated ids do not repeat, even in a body that is shown twice', async () => {
  const site = await createComponentSite(
    {
      'content/a.md': '<Counter />\n\n<Counter client:load />',
      'content/list.njk': "{{ render('a.md') }}{{ render('a.md') }}<Counter />",
    },
    {},
    {},
    Preact,
  ).build()
  const ids = site.page('list').match(/class="counter" id="[^"]+"/g)
  expect([ids.length, new Set(ids).size]).toEqual([5, 5])
})

test("a framework's warning is reported at the tag", async () => {
  const site = await createComponentSite(
    {
      'src/components/Nav.vue': '<template><RouterLink to="/">Home</RouterLink></template>',
      'content/a.md': 'Text.\n\n<Nav />',
    },
    {},
    {},
    Vue,
  ).build()
  expect(site.logged()).toMatch(/a\.md:3:1.*resolve component: RouterLink[^]*`providers`/)
})
