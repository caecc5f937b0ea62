const root = document.documentElement

function switchTheme() {
  const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light'
  const chosen = (root.dataset.theme || system) === 'dark' ? 'light' : 'dark'
  // Choosing the system's own theme goes back to following the system.
  localStorage.theme = root.dataset.theme = chosen === system ? '' : chosen
}

async function copyCode(button) {
  await navigator.clipboard.writeText(button.previousElementSibling.textContent)
  button.textContent = 'Copied'
  setTimeout(() => (button.textContent = 'Copy'), 1500)
}

/** Marks the section that is being read. */
function followScroll() {
  const links = [...document.querySelectorAll('#outline a')]
  const isAtEnd = scrollY > 0 && innerHeight + scrollY >= root.scrollHeight - 2
  const current = links.findLast((link) => {
    const heading = document.getElementById(link.getAttribute('href').slice(1))
    return isAtEnd || heading?.getBoundingClientRect().top < 140
  })
  for (const link of links) link.ariaCurrent = link === current ? 'location' : null
}

document.addEventListener('click', ({ target }) => {
  if (target.closest('.theme')) switchTheme()
  else if (target.closest('.copy')) copyCode(target)
  else if (target.closest('a')) target.closest(':popover-open')?.hidePopover()
})
document.addEventListener('scroll', followScroll, { passive: true })
followScroll()

root.style.setProperty('--shortcut', /Mac|iP/.test(navigator.platform) ? '"⌘K"' : '"Ctrl K"')

const menu = document.querySelector('#menu')
const below = (menu.querySelector('[aria-current]')?.offsetTop ?? 0) - menu.clientHeight * 0.7
if (below > 0) menu.scrollTop = below
