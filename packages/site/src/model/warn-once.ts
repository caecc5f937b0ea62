import type { PagewrightError } from '@pagewright/base/errors'
import type { SiteState } from './state.ts'

/** For what is found while pages are rendered. A fault of a layout would be told for every page. */
export function warnOnce(
  { host, report }: Pick<SiteState, 'host' | 'report'>,
  warning: PagewrightError,
): void {
  if (report.warnings.some(({ message }) => message === warning.message)) return
  report.warnings.push(warning)
  // Dev prints the report after an edit, which is before any page is rendered.
  if (host.isDev) host.warn(warning)
}
