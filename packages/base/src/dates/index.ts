export { formatDate, printable } from './format-date.ts'
export { optionalDate, parseDate, toDate } from './parse-date.ts'
export { isTimeZone, readAllInZone } from './time-zone.ts'
