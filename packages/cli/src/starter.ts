/** The files that `pagewright init` writes. The list is at `/blog/`, since `/` is the app's. */
export function starterFiles(today: string): Record<string, string> {
  return {
    'layouts/default.njk': `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>{{ title }}</title>
    <style>
      :root { color-scheme: light dark; font: 1.1rem/1.6 system-ui, sans-serif }
      body { max-width: 42rem; margin: 2rem auto; padding: 0 1rem }
      img { max-width: 100%; height: auto }
      pre { padding: 1rem; overflow-x: auto }
    </style>
  </head>
  <body>
    <nav><a href="/blog/">Blog</a></nav>
    <main>
      <h1>{{ title }}{% if group %}: {{ group }}{% endif %}</h1>
      {% if date %}<p><time>{{ date | date('D MMMM YYYY') }}</time></p>{% endif %}
      {{ content }}
      {% for tag in tags %}<a href="/tags/{{ tag | slug }}/">#{{ tag }}</a> {% endfor %}
    </main>
  </body>
</html>
`,
    'layouts/list.njk': `---
layout: default
---
{% for post in items %}
  <h2><a href="{{ post.url }}">{{ post.title }}</a></h2>
  {{ post.excerpt }}
{% endfor %}
{% if page.previousRef %}<a href="{{ page.previousRef }}">Newer</a>{% endif %}
{% if page.nextRef %}<a href="{{ page.nextRef }}">Older</a>{% endif %}
`,
    'content/blog.njk': `---
title: Blog
layout: list
paginate: { collection: posts, size: 10 }
---
`,
    'content/tags.njk': `---
title: Tagged
layout: list
paginate: { collection: posts, size: 10, groupBy: tags }
---
`,
    'content/posts/hello.md': `---
title: Hello
date: ${today}
tags: [news]
collection: posts
---

This page comes from \`content/posts/hello.md\`. Edit it while \`vite\` runs, and watch it change.
`,
  }
}
