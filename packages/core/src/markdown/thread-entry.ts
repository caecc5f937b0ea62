// The entry of the second thread. See `markdown-thread.ts`.
import { parentPort, workerData } from 'node:worker_threads'
import type { ThreadSettings } from './markdown-thread.ts'
import { loadNativeParser, renderNatively } from './native.ts'
import { isTooDeep } from './nesting.ts'

const { native, headingIds }: ThreadSettings = workerData
const parser = loadNativeParser()

parentPort!.on('message', (texts: string[]) => {
  parentPort!.postMessage(
    texts.map((text) =>
      parser && !isTooDeep(text) ? renderNatively(parser, text, native, headingIds) : undefined,
    ),
  )
})
