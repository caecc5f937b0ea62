import { inject } from 'vitest'

/**
 * How many cases, steps or files a costly test uses. `npm test` runs the full number, and
 * `npm run test:unit` the quick one.
 */
export const sized = ({ full, quick }) => (inject('isQuick') ? quick : full)
