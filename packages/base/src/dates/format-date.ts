import { PagewrightError } from '../errors/error.ts'
import { MONTHS, toDate } from './parse-date.ts'

const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ')
const pad = (value: number, width = 2): string => String(value).padStart(width, '0')
const ordinal = (day: number): string =>
  day + ((day < 11 || day > 13 ? ['', 'st', 'nd', 'rd'][day % 10] : '') || 'th')

const TOKENS: Record<string, (date: Date) => string | number> = {
  YYYY: (date) => pad(date.getUTCFullYear(), 4),
  YY: (date) => pad(date.getUTCFullYear() % 100),
  MMMM: (date) => MONTHS[date.getUTCMonth()]!,
  MMM: (date) => MONTHS[date.getUTCMonth()]!.slice(0, 3),
  MM: (date) => pad(date.getUTCMonth() + 1),
  M: (date) => date.getUTCMonth() + 1,
  DD: (date) => pad(date.getUTCDate()),
  Do: (date) => ordinal(date.getUTCDate()),
  D: (date) => date.getUTCDate(),
  dddd: (date) => WEEKDAYS[date.getUTCDay()]!,
  ddd: (date) => WEEKDAYS[date.getUTCDay()]!.slice(0, 3),
  HH: (date) => pad(date.getUTCHours()),
  H: (date) => date.getUTCHours(),
  hh: (date) => pad(date.getUTCHours() % 12 || 12),
  h: (date) => date.getUTCHours() % 12 || 12,
  mm: (date) => pad(date.getUTCMinutes()),
  ss: (date) => pad(date.getUTCSeconds()),
  SSS: (date) => pad(date.getUTCMilliseconds(), 3),
  A: (date) => (date.getUTCHours() < 12 ? 'AM' : 'PM'),
}
const TOKEN = new RegExp(`\\[([^\\]]*)\\]|${Object.keys(TOKENS).join('|')}`, 'g')

/** In UTC and English, so that every machine builds the same page. */
export function formatDate(value: unknown, format = 'YYYY-MM-DD'): string {
  if (value == null || value === '') return ''
  const date = toDate(typeof value === 'number' && value > 1e8 ? new Date(value) : value)
  if (typeof date === 'string') {
    const hint = 'Write it as year-month-day: 2024-03-01.'
    throw new PagewrightError('invalid_date', `The date "${String(value)}" ${date}.`, { hint })
  }
  return format.replace(TOKEN, (token, literal?: string) => literal ?? String(TOKENS[token]!(date)))
}
