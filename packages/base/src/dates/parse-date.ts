import { markZoneless, readInZone } from './time-zone.ts'

export const MONTHS: readonly string[] =
  'January February March April May June July August September October November December'.split(' ')

const TIME =
  /(?:T|,? +(?:at +)?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? *(?:([ap])\.?m\.?)? *(?:Z|UTC|GMT)?(?:([+-])(\d\d?):?(\d\d)?)?$/i
const PLAIN_ISO =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])(?:T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z)?$/
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +/i
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$|^(\d{4})(\d\d)(\d\d)$/
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/
const MONTH_FIRST = /^([a-z]{3,})\.? +(\d\d?)(?:st|nd|rd|th)?,? +(\d{4})$/i
const DAY_FIRST = /^(\d\d?)(?:st|nd|rd|th|\.)?[ -]+(?:of +)?([a-z]{3,})\.?,?[ -]+(\d{4})$/i

/** Why a text gives no date, worded to follow "The date ...". */
export type DateProblem = 'could be read two ways' | 'does not exist' | 'is not in a known form'

type Day = [year: number, month: number, day: number]

/**
 * Reads a date as people type it. One without a zone is UTC, so that it is the same day on every
 * machine. `Date.parse` will not do: it uses the local zone, guesses, and rolls 30 February over.
 */
export function parseDate(input: string): Date | DateProblem {
  // The commonest forms, which `Date` reads as UTC too. Up to the 28th, every day exists.
  if (PLAIN_ISO.test(input)) {
    return input.endsWith('Z') ? new Date(input) : markZoneless(new Date(input))
  }
  if (input.length > 100) return 'is not in a known form'
  const text = input.trim().replace(/\s+/g, ' ').replace(WEEKDAY, '')
  const time = TIME.exec(text)
  const parts = parseDay(time ? text.slice(0, time.index) : text)
  if (typeof parts === 'string') return parts

  const [year, month, day] = parts
  const date = new Date(0)
  date.setUTCFullYear(year, month - 1, day)
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return 'does not exist'
  const elapsed = time ? millisecondsIntoDay(time) : 0
  if (elapsed === undefined) return 'does not exist'
  const moment = new Date(date.getTime() + elapsed)
  return time && (time[6] || /Z|UTC|GMT/i.test(time[0])) ? moment : markZoneless(moment)
}

/** A value from front matter or a template, as a date. */
export function toDate(value: unknown, zone?: string): Date | DateProblem {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'does not exist' : value
  const date = parseDate(String(value))
  return date instanceof Date ? readInZone(date, zone) : date
}

function parseDay(text: string): Day | DateProblem {
  let match
  if ((match = YEAR_FIRST.exec(text))) {
    return (match[1] ? [match[1], match[3], match[4]] : match.slice(5)).map(Number) as Day
  }
  if ((match = YEAR_LAST.exec(text))) {
    const [first, second, year] = [match[1], match[3], match[4]].map(Number) as Day
    if (first !== second && first <= 12 && second <= 12) return 'could be read two ways'
    return [year, Math.min(first, second), Math.max(first, second)]
  }
  if ((match = MONTH_FIRST.exec(text))) return namedDay(match[3]!, match[1]!, match[2]!)
  if ((match = DAY_FIRST.exec(text))) return namedDay(match[3]!, match[2]!, match[1]!)
  return 'is not in a known form'
}

function namedDay(year: string, name: string, day: string): Day | DateProblem {
  const month = MONTHS.findIndex((known) => known.toLowerCase().startsWith(name.toLowerCase()))
  return month < 0 ? 'is not in a known form' : [Number(year), month + 1, Number(day)]
}

function millisecondsIntoDay(time: RegExpExecArray): number | undefined {
  const part = (index: number): number => Number(time[index] ?? 0)
  const half = time[5]?.toLowerCase()
  if (part(1) > (half ? 12 : 23) || part(2) > 59 || part(3) > 59) return undefined
  if (part(7) > 14 || part(8) > 59) return undefined

  const hours = half ? (part(1) % 12) + (half === 'p' ? 12 : 0) : part(1)
  const offset = (time[6] === '-' ? -1 : 1) * (part(7) * 60 + part(8))
  const fraction = Number((time[4] ?? '').padEnd(3, '0').slice(0, 3))
  return ((hours * 60 + part(2) - offset) * 60 + part(3)) * 1000 + fraction
}

/** For fields that are used if they hold a date, and are otherwise the user's own business. */
export function optionalDate(value: unknown, zone?: string): Date | undefined {
  const date = value == null ? undefined : toDate(value, zone)
  return date instanceof Date ? date : undefined
}
