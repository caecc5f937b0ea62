import { createElement } from 'react'
import { createRoot } from 'react-dom/client'
import initialPosts from 'virtual:pagewright/collections/posts'
import SiteHeader from './components/SiteHeader'

createRoot(document.querySelector('#header')!).render(
  createElement(SiteHeader, { title: 'Looking Up', home: '../' }),
)

let posts = initialPosts
const search = document.querySelector('input')!
const results = document.querySelector('#results')!

function resultFor(post: (typeof posts)[number]): HTMLElement {
  const details = Object.assign(document.createElement('details'), { className: 'result' })
  const summary = Object.assign(document.createElement('summary'), { textContent: post.title })
  const body = Object.assign(document.createElement('div'), { className: 'prose' })
  const link = Object.assign(document.createElement('a'), {
    href: post.url,
    textContent: 'Open its page',
  })
  details.append(summary, body, link)
  // The bundle holds titles and tags. A body is fetched when its note is opened.
  details.addEventListener('toggle', async () => (await post.load()).mount(body), { once: true })
  return details
}

function draw(): void {
  const query = search.value.toLowerCase()
  const found = posts.filter(({ title, author, tags }) =>
    [title, author.name, ...tags].join(' ').toLowerCase().includes(query),
  )
  results.replaceChildren(...(found.length > 0 ? found.map(resultFor) : ['No note matches.']))
}

search.addEventListener('input', draw)
draw()

// React and Vue do this for their components.
import.meta.hot?.accept('virtual:pagewright/collections/posts', (module) => {
  posts = module!.default
  draw()
})
