import { expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { buildSite, md } from '../../../../test/site.js'

const date = z.coerce.date()
const schema = z
  .object({
    updated: date,
    month: date,
    zoned: date,
    events: z.array(z.object({ at: date })),
    pubDate: z.string(),
  })
  .transform(({ pubDate, ...rest }) => ({ ...rest, first: new Date(pubDate) }))
const files = {
  'layouts/default.njk': '{{ [updated, month, zoned, events[0].at, first] | dump | safe }}',
  'content/a.md': md(
    'updated: March 1, 2024\nmonth: March 2024\nzoned: March 1, 2024 10:00 EST\nevents: [{ at: "2024-03-01T09:30" }]\npubDate: 2 March 2024',
  ),
}

test.each([
  ['Asia/Tokyo', undefined, 'Z'],
  ['America/Denver', 'Europe/Berlin', '+01:00'],
])(
  'dates that a schema makes of text ignore a machine in %s',
  async (machine, timeZone, offset) => {
    vi.stubEnv('TZ', machine)
    onTestFinished(() => vi.unstubAllEnvs())
    const site = await buildSite(files, {
      timeZone,
      collections: { all: { pattern: '*.md', schema } },
    })
    const expected = [
      `2024-03-01T00:00${offset}`,
      `2024-03-01T00:00${offset}`,
      '2024-03-01T15:00Z',
      `2024-03-01T09:30${offset}`,
      `2024-03-02T00:00${offset}`,
    ]
    expect(JSON.parse(site.page('a'))).toEqual(expected.map((text) => new Date(text).toISOString()))
  },
)
