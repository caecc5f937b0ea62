import { permalinks } from 'pagewright'
import { expect, test } from 'vitest'
import { md } from '../../../../test/folder.js'
import { runPlugins } from '../../../../test/plugins.js'

test('permalinks', async () => {
  const sources = {
    'index.html': '',
    'a.html': md('title: My Post'),
    'b.html': md('permalink: /x/'),
    'c.html': md('permalink: false'),
    'd.css': '',
  }
  const { files } = await runPlugins(sources, permalinks('posts/:title'))
  expect(Object.keys(files).sort()).toEqual([
    'c.html',
    'd.css',
    'index.html',
    'posts/my-post/index.html',
    'x/index.html',
  ])
  expect(files['posts/my-post/index.html']).toMatchObject({
    url: '/posts/my-post/',
    permalink: 'posts/my-post',
  })
  await expect(
    runPlugins({ 'a.html': '', 'a/index.html': '' }, permalinks()),
  ).rejects.toMatchObject({
    code: 'output_conflict',
  })
  await expect(runPlugins({ 'a.html': '' }, permalinks(':title'))).rejects.toThrow(':title')
})
