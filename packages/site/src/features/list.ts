import { aliases } from './aliases/feature.ts'
import { components } from './components/feature.ts'
import { compute } from './compute/feature.ts'
import { duplicateIds } from './duplicate-ids/feature.ts'
import { feeds } from './feeds/feature.ts'
import { hosting } from './hosting/feature.ts'
import { i18n } from './i18n/feature.ts'
import { images } from './images/feature.ts'
import { lastUpdated } from './last-updated/feature.ts'
import { leftovers } from './leftovers/feature.ts'
import { llms } from './llms/feature.ts'
import { markdownSyntax } from './markdown-syntax/feature.ts'
import { pagesOption } from './pages-option/feature.ts'
import { paging } from './paging/feature.ts'
import { records } from './records/feature.ts'
import { references } from './references/feature.ts'
import { schedule } from './schedule/feature.ts'
import { scripts } from './scripts/feature.ts'
import { search } from './search/feature.ts'
import { sitemap } from './sitemap/feature.ts'
import { sortKeys } from './sort-keys/feature.ts'

/** In the order that their steps run. Nothing else outside a feature's folder knows of it. */
export const FEATURES = [
  records,
  references,
  schedule,
  lastUpdated,
  markdownSyntax,
  components,
  pagesOption,
  paging,
  sitemap,
  scripts,
  aliases,
  feeds,
  i18n,
  images,
  compute,
  search,
  llms,
  hosting,
  leftovers,
  sortKeys,
  duplicateIds,
] as const
