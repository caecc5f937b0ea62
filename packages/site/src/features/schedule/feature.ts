import { optionalDate, toDate } from '@pagewright/base/dates'
import { PagewrightError } from '@pagewright/base/errors'
import type { Data } from '@pagewright/base/values'
import { isDraft, placeOfField } from '@pagewright/core/parts'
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
  start: ({ schedule: isOn }) => ({
    stepsFor(site) {
      const clock = { now: Date.now(), timeZone: site.options.timeZone, readsDate: isOn === true }
      try {
        clock.now = sourceDateEpoch() ?? clock.now
      } catch (error) {
        site.report.failStep('schedule', error)
      }
      if (isOn) {
        return {
          holdsBack: (fields) => reasonToWait(fields, clock) !== undefined,
          prepare: () => checkDates(site),
        }
      }
      // An explicit `false` says that publishing such entries is meant.
      return isOn === undefined ? { prepare: () => warnOfUnscheduled(site, clock) } : {}
    },
  }),
}

interface Clock {
  now: number
  timeZone: string | undefined
  /** Whether `date` counts where there is no `publishDate`. */
  readsDate: boolean
}

/** The key whose date keeps an entry from being published now. */
function reasonToWait(fields: Data, { now, timeZone, readsDate }: Clock): string | undefined {
  const timeOf = (key: string | undefined): number | undefined =>
    key ? optionalDate(fields[key], timeZone)?.getTime() : undefined
  const start = firstSet(fields, START_KEYS) ?? (readsDate ? 'date' : undefined)
  const end = firstSet(fields, END_KEYS)
  if ((timeOf(start) ?? now) > now) return start
  return (timeOf(end) ?? Infinity) <= now ? end : undefined
}

function checkDates({
  catalog,
  options,
  report,
}: Pick<Site, 'catalog' | 'options' | 'report'>): void {
  for (const entry of catalog.entries) {
    const { fields } = entry
    for (const key of [firstSet(fields, START_KEYS), firstSet(fields, END_KEYS)]) {
      const problem = key && toDate(fields[key], options.timeZone)
      if (!key || typeof problem !== 'string') continue
      const details = {
        ...placeOfField(fields, key),
        hint: 'Write it as year-month-day: 2024-03-01.',
      }
      const message = `The ${key} "${String(fields[key])}" ${problem}.`
      report.failEntry(entry, new PagewrightError('invalid_date', message, details))
    }
  }
}

function warnOfUnscheduled(
  { catalog, report }: Pick<Site, 'catalog' | 'report'>,
  clock: Clock,
): void {
  for (const { fields } of catalog.entries) {
    const key = reasonToWait(fields, clock)
    if (!key || isDraft(fields)) continue
    const message = `It is published, although its ${key} ${START_KEYS.includes(key) ? 'is still to come' : 'has passed'}.`
    const hint =
      'Set the option `schedule: true` to hold it back, or `schedule: false` to publish it without this warning.'
    report.warnings.push(
      new PagewrightError('invalid_date', message, { ...placeOfField(fields, key), hint }),
    )
  }
}

function firstSet(fields: Data, keys: string[]): string | undefined {
  for (const key of keys) if (fields[key]) return key
  return undefined
}

/** https://reproducible-builds.org/specs/source-date-epoch/ */
function sourceDateEpoch(): number | undefined {
  const seconds = process.env.SOURCE_DATE_EPOCH
  if (!seconds) return undefined
  if (/^\d+$/.test(seconds)) return Number(seconds) * 1000
  const hint = 'Give the seconds since 1970, as `date +%s` does.'
  throw new PagewrightError('invalid_option', `SOURCE_DATE_EPOCH is "${seconds}".`, { hint })
}
