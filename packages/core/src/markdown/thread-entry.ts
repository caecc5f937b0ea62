// The entry of the second thread. See `markdown-thread.ts`.
import { parentPort, workerData } from 'node:worker_threads'
import { loadNativeParser, renderNatively } from './native.ts'
import { isTooDeep } from './nesting.ts'

const parser = loadNativeParser()

parentPort!.on('message', (texts: string[]) => {
  parentPort!.postMessage(
    texts.map((text) =>
      parser && !isTooDeep(text) ? renderNatively(parser, text, workerData) : undefined,
    ),
  )
})
