import { plainDocument, type Template } from '@pagewright/core/parts'

const code = `<!doctype html>
<html lang="{{ lang or 'en' }}"{% if page.language %} dir="{{ dir }}"{% endif %}>
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{{ title or headings[0].text or slug }}</title>
</head>
<body>
{{ content }}</body>
</html>
`

/** The built-in document, for a site with no `default` layout. */
export const PLAIN_LAYOUT: Template = {
  document: plainDocument(code, 'built-in.njk'),
  code,
  engine: 'nunjucks',
}
