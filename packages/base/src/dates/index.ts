export { formatDate } from './format-date.ts'
export { optionalDate, parseDate, toDate } from './parse-date.ts'
