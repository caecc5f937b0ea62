import { once } from 'node:events'
import { createServer } from 'node:http'
import { LIMITS } from '@pagewright/base/values'
import { expect, onTestFinished, test } from 'vitest'
import { bare, buildSite, createSite, failureOf } from '../../../../../test/site.js'

/** A CMS with three pages of results. `answer` may take over a request. */
async function startCms() {
  const cms = { requests: 0, edition: 1, answer: undefined }
  const server = createServer((request, response) => {
    cms.requests++
    const page = Number(request.url.slice(1))
    if (cms.answer && page === 2) return cms.answer(response)
    const items = [1, 2].map((item) => ({ id: `${cms.edition}.${page}.${item}` }))
    response.end(JSON.stringify({ items, next: page < 3 ? page + 1 : null }))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close().closeAllConnections())
  cms.url = `http://127.0.0.1:${server.address().port}/`
  async function* entries() {
    for (let page = 1; page;) {
      const response = await fetch(cms.url + page)
      if (!response.ok) throw new Error(`status ${response.status}`)
      const { items, next } = await response.json()
      yield* items
      page = next
    }
  }
  return Object.assign(cms, { options: { collections: { news: { entries } } } })
}

const files = { ...bare, 'content/index.njk': '{{ collections.news | join(" ", "slug") }}' }
const serverError = (response) => response.writeHead(500).end('{ "error": "down" }')

test('takes in every page of results', async () => {
  const cms = await startCms()
  const site = await buildSite(files, cms.options)
  expect([site.page('index.html'), cms.requests]).toEqual([
    '1.1.1 1.1.2 1.2.1 1.2.2 1.3.1 1.3.2',
    3,
  ])
})

test('a 500 fails the build, and the old output stays', async () => {
  const cms = await startCms()
  const site = await buildSite(files, cms.options)
  Object.assign(cms, { edition: 2, answer: serverError })
  expect(await site.failure()).toContain('`entries` of the collection "news" failed: status 500')
  expect(site.page('index.html')).toContain('1.3.2')

  const entries = async () => (await fetch(`${cms.url}2`)).json()
  expect(await failureOf(files, { collections: { news: { entries } } })).toContain(
    'gave an object with error, not a list of records',
  )
})

test('a reply that never ends fails the build', async () => {
  const cms = await startCms()
  cms.answer = (response) => response.write('{ "items": [')
  const { recordsSeconds } = LIMITS
  onTestFinished(() => void Object.assign(LIMITS, { recordsSeconds }))
  LIMITS.recordsSeconds = 0.2
  expect(await failureOf(files, cms.options)).toContain('of the collection "news" never finished')
})

test('a record that goes in a circle is refused', async () => {
  const record = { id: 1 }
  record.related = [record, record]
  expect(await failureOf(files, { collections: { news: { entries: () => [record] } } })).toContain(
    'record 1 of "news": The record goes in a circle',
  )
})

test("dev asks at the start and for the inspector's button, and recovers from a failure", async () => {
  const cms = await startCms()
  const site = createSite(files, cms.options)
  const { get, text, origin } = await site.dev()
  const press = () =>
    fetch(`${origin}/@pagewright/refetch`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
    })
  expect(await text('/__pagewright/')).toContain('/@pagewright/refetch')
  site.write('content/index.njk', `edited ${files['content/index.njk']}`)
  await expect.poll(() => text('/')).toContain('edited 1.1.1')
  expect(cms.requests).toBe(3)

  cms.answer = serverError
  await press()
  expect(await get('/')).toMatchObject({ status: 500, text: expect.stringContaining('status 500') })
  Object.assign(cms, { edition: 2, answer: undefined })
  await press()
  expect(await text('/')).toContain('edited 2.1.1')
})
