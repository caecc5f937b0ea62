// The entry of the second thread. See `ahead.ts`.
import { type MessagePort, receiveMessageOnPort, workerData } from 'node:worker_threads'
import { loadNativeParser, renderNatively } from './native.ts'
import { isTooDeep } from './nesting.ts'

const port = workerData as MessagePort
const parser = (await loadNativeParser())!

port.on('message', (first: [number, string[]]) => {
  const batches = [first]
  while (batches.length > 0) {
    for (let next; (next = receiveMessageOnPort(port));) batches.push(next.message)
    // The newest first: the main thread starts from the oldest, and so they meet in the middle.
    const [id, texts] = batches.pop()!
    port.postMessage([
      id,
      texts.map((text) => (isTooDeep(text) ? undefined : renderNatively(parser, text))),
    ])
  }
})
