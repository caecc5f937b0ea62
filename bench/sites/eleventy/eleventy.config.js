export default function (config) {
  config.addPassthroughCopy('src')
  config.addCollection('posts', (all) => all.getFilteredByGlob('posts/*.md').reverse())
  config.addCollection('lists', (all) => {
    const posts = all.getFilteredByGlob('posts/*.md').reverse()
    const groups = new Map([['/', posts]])
    for (const post of posts) {
      for (const tag of post.data.tags) {
        if (!groups.has(`/tags/${tag}/`)) groups.set(`/tags/${tag}/`, [])
        groups.get(`/tags/${tag}/`).push(post)
      }
    }
    return [...groups].flatMap(([root, items]) => {
      const count = Math.ceil(items.length / 10)
      const url = (i) => (i ? `${root}page/${i + 1}/` : root)
      return Array.from({ length: count }, (_, i) => ({
        url: url(i),
        next: i + 1 < count && url(i + 1),
        items: items.slice(i * 10, i * 10 + 10),
      }))
    })
  })
  config.addGlobalData('layout', 'post.njk')
  return { markdownTemplateEngine: false, dir: { output: 'dist' } }
}
