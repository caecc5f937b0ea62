import pagewright from 'pagewright/vite'
import { expect, test } from 'vitest'

test.each([
  [{ colections: {} }, /"colections"[^]*Did you mean "collections"/],
  [{ links: { check: 'eror' } }, /links\.check[^]*Did you mean "error"/],
  [{ collections: { posts: { sortby: 'date' } } }, /collections\.posts\.sortby[^]*"sortBy"/],
  [{ plugins: [() => {}] }, /"plugins" must be an object, not a list/],
  [{ feeds: [{ path: 'a.xml' }] }, /feeds\[0\]\.collection/],
  [{ metadata: { url: 'example.com' } }, /metadata\.url.*https:/],
])('options are checked: %j', (options, message) =>
  expect(() => pagewright(options)).toThrow(message),
)
