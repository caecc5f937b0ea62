/** The finder renders this in the browser, and the layout renders it to HTML. */
export default function SiteHeader({ title, home = '/' }: { title: string; home?: string }) {
  return (
    <header className="masthead">
      <a className="brand" href={home}>
        {title}
      </a>
      <nav aria-label="Site">
        <a href={`${home}planets/`}>Planets</a>
        <a href={`${home}finder/`}>Finder</a>
        <a href={`${home}about/`}>About</a>
      </nav>
    </header>
  )
}
