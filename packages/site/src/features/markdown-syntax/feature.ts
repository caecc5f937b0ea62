import { removeAnchors } from '@pagewright/core/parts'
import type { Entry } from '../../model/page.ts'
import type { Site } from '../../render/site.ts'
import type { Feature } from '../contract.ts'

/** What `markdown.includes`, `containers` and `anchors` mean for the rest of a site. */
export const markdownSyntax: Feature = {
  rules: {},
  start(_, { options, markdown }) {
    const { includes, containers, anchors } = options.markdown ?? {}
    if (!includes && !containers && !anchors) return undefined
    return {
      inputs: () => markdown.includedFiles,
      stepsFor: (site) => ({
        prepare() {
          if (containers) reportWarnings(site)
          if (!anchors) return
          site.transforms.excerpt.push(removeAnchors)
          site.transforms.export.push(removeAnchors)
        },
      }),
    }
  },
}

function reportWarnings({
  catalog,
  markdown,
  report,
  transforms,
}: Pick<Site, 'catalog' | 'markdown' | 'report' | 'transforms'>): void {
  // A file may be included by many pages.
  const told = new Set<string>()
  function tell({ document }: Entry): void {
    for (const warning of markdown.warningsOf(document)) {
      if (!told.has(warning.message)) report.warnings.push(warning)
      told.add(warning.message)
    }
  }
  for (const entry of catalog.entries) if (!entry.isTemplate) tell(entry)
  // Markdown that is a template is rendered with its page.
  transforms.page.push((html, { entry }) => {
    tell(entry)
    return html
  })
}
