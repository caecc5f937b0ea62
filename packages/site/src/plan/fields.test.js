import { describe, expect, test } from 'vitest'
import { buildSite, failureOf, md } from '../../../../test/site.js'

const layout = (code) => ({ 'layouts/default.njk': code })

describe('names', () => {
  test.each([
    md('title: 3.10\nslug: 007\ntags: [1.10, 2]\nprice: 1.50'),
    '+++\ntitle = 3.10\nslug = "007"\ntags = [1.10, 2]\nprice = 1.50\n+++\n',
    '---json\n{ "title": 3.10, "slug": "007", "tags": [1.10, 2], "price": 1.50 }\n---\n',
  ])('keep their text, and numbers stay numbers: %j', async (text) => {
    const site = await buildSite({
      ...layout('{{ title }} {{ tags | json }} {{ price + 1 }}'),
      'content/a.md': text,
    })
    expect(site.page('007')).toBe('3.10 ["1.10",2] 2.5')
  })

  test('that look like dates are text, and an empty slug is none', async () => {
    const site = await buildSite({
      ...layout('{{ title }}'),
      'content/a.md': md('slug: 2024-03-01\ntitle: 2024-3-1'),
      'content/b.md': md('slug: ""'),
      'content/c.md': md('slug:'),
    })
    expect(site.outputs()).toEqual(['2024-03-01/index.html', 'b/index.html', 'c/index.html'])
    expect(site.page('2024-03-01')).toBe('2024-3-1')
  })

  test('a lone tag is a list that still prints and splits', async () => {
    const site = await buildSite({
      ...layout('{% for tag in tags %}[{{ tag }}]{% endfor %} {{ tags }} {{ tags.split("e") }}'),
      'content/a.md': md('tags: news'),
    })
    expect(site.page('a')).toBe('[news] news n,ws')
  })
})

describe('timeZone', () => {
  test.each([
    ['2024-03-01 23:30', '03/01', '23:30', '2024-03-02T07:30:00.000Z'],
    ['2024-03-02T03:00:00Z', '03/01', '19:00', '2024-03-02T03:00:00.000Z'],
    ['July 4, 2024', '07/04', '00:00', '2024-07-04T07:00:00.000Z'],
    ['2024-03-10 02:30', '03/10', '03:30', '2024-03-10T10:30:00.000Z'],
  ])('reads and shows %s', async (date, day, time, moment) => {
    const site = await buildSite(
      {
        ...layout('{{ date | date("HH:mm") }} {{ date.toISOString() }}'),
        'content/a.md': md(`date: ${date}\npermalink: /:month/:day/`),
      },
      { timeZone: 'America/Los_Angeles' },
    )
    expect(site.page(day)).toBe(`${time} ${moment}`)
  })

  test('must exist', async () => {
    expect(await failureOf({}, { timeZone: 'Mars/Olympus' })).toContain('Europe/Paris')
  })
})
