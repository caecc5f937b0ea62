import { toDate } from '@pagewright/base/dates'
import { PagewrightError } from '@pagewright/base/errors'
import { type File, isDraft, placeOfField } from '@pagewright/core/parts'
import { expecting } from '../../model/rules.ts'
import type { Site } from '../../render/site.ts'
import type { Feature } from '../contract.ts'

// Hugo ignores the case of its keys.
const START_KEYS = ['publishDate', 'publishdate', 'PublishDate']
const END_KEYS = ['expiryDate', 'expirydate', 'ExpiryDate']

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
  const startKeys = isOn ? [...START_KEYS, 'date'] : START_KEYS

  function timeOf(entry: File, key: string | undefined): number | undefined {
    const date = key ? toDate(entry[key], options.timeZone) : undefined
    if (typeof date !== 'string') return date?.getTime()
    if (!isOn || key === 'date') return undefined
    const details = {
      ...placeOfField(entry, key!),
      hint: 'Write it as year-month-day: 2024-03-01.',
    }
    const message = `The ${key} "${String(entry[key!])}" ${date}.`
    report.failEntry(entry, new PagewrightError('invalid_date', message, details))
    return undefined
  }

  for (const entry of catalog.entries) {
    const start = firstSet(entry, startKeys)
    const end = firstSet(entry, END_KEYS)
    const key =
      (timeOf(entry, start) ?? now) > now
        ? start
        : (timeOf(entry, end) ?? Infinity) <= now
          ? end
          : undefined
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

function firstSet(entry: File, keys: string[]): string | undefined {
  for (const key of keys) if (entry[key]) return key
  return undefined
}

/** https://reproducible-builds.org/specs/source-date-epoch/ */
function currentTime(): number {
  const seconds = process.env.SOURCE_DATE_EPOCH
  if (!seconds) return Date.now()
  if (/^\d+$/.test(seconds)) return Number(seconds) * 1000
  const hint = 'Give the seconds since 1970, as `date +%s` does.'
  throw new PagewrightError('invalid_option', `SOURCE_DATE_EPOCH is "${seconds}".`, { hint })
}
