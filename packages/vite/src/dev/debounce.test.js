import { expect, onTestFinished, test, vi } from 'vitest'
import { debounce } from './debounce.ts'

test('a debounce does not wait for ever', () => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const task = vi.fn()
  const schedule = debounce(60, task)
  for (let elapsed = 0; elapsed < 1000; elapsed++) {
    schedule()
    vi.advanceTimersByTime(1)
  }
  expect(task).toHaveBeenCalledTimes(2)
})
