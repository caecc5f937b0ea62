import { isUtf8 } from 'node:buffer'
import fs from 'node:fs'
import { format } from 'node:util'
import { requireNow } from '@pagewright/base/tasks'
import type Debug from 'debug'

type Log = (...values: any[]) => void

export interface Logger extends Log {
  enabled: boolean
  info: Log
  warn: Log
  error: Log
}

export interface Debugger {
  (namespace: string): Logger
  enable(namespaces: string): void
  disable(): string
  enabled(namespace: string): boolean
  /** Receives every line. The default writes to standard error. */
  handle: Log
  colors: boolean
}

function loadDebug(): typeof Debug {
  const debug = requireNow('debug') as typeof Debug
  debug.formatters.b ??= (value: unknown) =>
    Buffer.isBuffer(value) && isUtf8(value) ? `${value.toString().slice(0, 200)}...` : String(value)
  return debug
}

export function createDebugger(): Debugger {
  const createLogger = (namespace: string): Logger => {
    if (typeof namespace !== 'string') {
      throw new TypeError('debug() takes a namespace, as a string.')
    }
    const channel = (suffix: string): Debug.Debugger =>
      Object.assign(loadDebug()(namespace + suffix), {
        log: (...values: unknown[]) => factory.handle(...values),
        useColors: factory.colors,
      })
    const [info, warn, error] = [channel(':info'), channel(':warn'), channel(':error')]
    return Object.assign(channel(''), { info, warn, error })
  }
  const factory: Debugger = Object.assign(createLogger, {
    enable: (namespaces: string) => loadDebug().enable(namespaces),
    disable: () => loadDebug().disable(),
    enabled: (namespace: string) => loadDebug().enabled(namespace),
    handle: (...values: unknown[]) => void process.stderr.write(`${format(...values)}\n`),
    colors: process.stderr.isTTY === true,
  })
  return factory
}

/** Applies the `DEBUG` setting of a pipeline. */
export function switchDebugger(debug: Debugger, setting: unknown): void {
  if (setting === false) debug.disable()
  else if (setting) debug.enable(setting === true ? '*' : String(setting))
}

/** Applies the `DEBUG_LOG` setting. */
export function logToFile(debug: Debugger, path: string): void {
  fs.writeFileSync(path, '')
  debug.colors = false
  debug.handle = (...values) => fs.appendFileSync(path, `${format(...values)}\n`)
}
