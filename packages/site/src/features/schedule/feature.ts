import { toDate } from '@pagewright/base/dates'
import { PagewrightError } from '@pagewright/base/errors'
import { isDraft, placeOfField } from '@pagewright/core/parts'
import { expecting } from '../../model/rules.ts'
import type { Site } from '../../render/site.ts'
import type { Feature } from '../contract.ts'

export const schedule: Feature<{
  /**
   * Makes drafts of entries whose `publishDate`, or else `date`, is to come, and of those whose
   * `expiryDate` has passed.
   * @default false
   */
  schedule?: boolean
}> = {
  rules: { schedule: expecting.toggle },
  start: (options) => ({
    stepsFor: (site) => ({ select: () => applySchedule(site, options.schedule) }),
  }),
}

function applySchedule(
  { catalog, options, report }: Pick<Site, 'catalog' | 'options' | 'report'>,
  isOn: boolean | undefined,
): void {
  const now = currentTime()
  for (const entry of catalog.entries) {
    const timeOf = (key: string | undefined): number | undefined => {
      const date = key && entry[key] ? toDate(entry[key], options.timeZone) : undefined
      if (typeof date !== 'string') return date?.getTime()
      if (!isOn || key === 'date') return undefined
      const details = {
        ...placeOfField(entry, key!),
        hint: 'Write it as year-month-day: 2024-03-01.',
      }
      report.failEntry(
        entry,
        new PagewrightError(
          'invalid_date',
          `The ${key} "${String(entry[key!])}" ${date}.`,
          details,
        ),
      )
      return undefined
    }
    // Hugo ignores the case of its keys.
    const start = ['publishDate', 'publishdate', 'PublishDate', ...(isOn ? ['date'] : [])].find(
      (key) => entry[key],
    )
    const end = ['expiryDate', 'expirydate', 'ExpiryDate'].find((key) => entry[key])
    const key =
      (timeOf(start) ?? now) > now ? start : (timeOf(end) ?? Infinity) <= now ? end : undefined
    if (!key || isDraft(entry)) continue
    if (isOn) entry.draft = true
    // An explicit `false` says that this is meant.
    else if (isOn === undefined) {
      const message = `It is published, although its ${key} ${key === start ? 'is still to come' : 'has passed'}.`
      const hint =
        'Set the option `schedule: true` to hold it back, or `schedule: false` to publish it without this warning.'
      report.warnings.push(
        new PagewrightError('invalid_date', message, { ...placeOfField(entry, key), hint }),
      )
    }
  }
}

/** https://reproducible-builds.org/specs/source-date-epoch/ */
function currentTime(): number {
  const seconds = process.env.SOURCE_DATE_EPOCH
  if (!seconds) return Date.now()
  if (/^\d+$/.test(seconds)) return Number(seconds) * 1000
  const hint = 'Give the seconds since 1970, as `date +%s` does.'
  throw new PagewrightError('invalid_option', `SOURCE_DATE_EPOCH is "${seconds}".`, { hint })
}
